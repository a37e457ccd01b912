using System.Security.Cryptography;
using System.Text;

/// <summary>emglab's members, trained on simulation alone. Each training is kept in a file.</summary>
internal static class Pretraining
{
    /// <summary>Times emglab's own number of updates.</summary>
    public const double Updates = 3;

    private const int SubjectsPerClassInEachLaboratory = 20;

    private static readonly Lazy<WindowSet> Simulated = new(() =>
        Members.Band.Windows(SimulatedLaboratories.Of(SubjectsPerClassInEachLaboratory, seed: 0))
    );

    private static readonly Diagnosis[] Classes = [Diagnosis.Normal, Diagnosis.Myopathy, Diagnosis.Neuropathy];

    public static WindowSet Windows => Simulated.Value;

    /// <summary>Empty <paramref name="folder"/> after a change to the simulation, which no file's name covers.</summary>
    public static TrainedModel Of(int seed, double updates, string folder, Device device)
    {
        var model = Members.Of("simulation", updates);
        var key = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{seed} {model.Settings}")));
        var path = Path.Combine(folder, $"pretrained-{key[..16]}.bin");
        if (!File.Exists(path))
        {
            using var trained = model.Fit(new(Windows, Windows.Where(_ => false), seed, device));
            var partial = $"{path}.{Environment.ProcessId}";
            using (var file = File.Create(partial))
            {
                trained.Save(file);
            }
            File.Move(partial, path, overwrite: true);
        }
        using var stored = File.OpenRead(path);
        return model.Load(stored, Classes, device);
    }
}
