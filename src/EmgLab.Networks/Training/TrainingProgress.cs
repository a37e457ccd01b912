using System.Text;
using TorchSharp.Modules;

namespace EmgLab.Networks;

/// <summary>Everything that training needs in order to go on exactly where it stopped.</summary>
internal sealed class TrainingProgress
{
    public const int FormatVersion = 1;
    public const string FileName = "epoch.bin";

    public Counters Count { get; private set; } = new();

    /// <summary>The weights chosen on validation data so far.</summary>
    public byte[] Best { get; set; } = [];

    /// <summary>The weights chosen on the test fold so far.</summary>
    public byte[] BestOnTest { get; set; } = [];

    public static TrainingProgress Resume(string? folder, Layer network, OptimizerHelper optimiser)
    {
        if (folder is null || Path.Combine(folder, FileName) is var path && !File.Exists(path))
            return new();
        AtomicFile.RemovePartials(folder);
        try
        {
            using var reader = new BinaryReader(File.OpenRead(path));
            var progress = new TrainingProgress
            {
                Count = Json.ReadVersioned<Counters>(reader.ReadBlock(), FormatVersion, path),
                Best = reader.ReadBlock(),
                BestOnTest = reader.ReadBlock(),
            };
            NetworkState.Restore(network, reader.ReadBlock());
            optimiser.load_state_dict(reader);
            return progress;
        }
        catch (EndOfStreamException error)
        {
            throw new InputException(
                $"{path}: the checkpoint is damaged. Delete it to train this fold from the start.",
                error
            );
        }
    }

    public void Save(string folder, Layer network, OptimizerHelper optimiser) =>
        AtomicFile.Write(Path.Combine(folder, FileName), stream =>
        {
            using var scope = NewDisposeScope();
            using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
            foreach (
                var block in new[]
                {
                    Encoding.UTF8.GetBytes(Json.Write(Count)),
                    Best,
                    BestOnTest,
                    NetworkState.Capture(network),
                }
            )
                writer.WriteBlock(block);
            optimiser.save_state_dict(writer);
        });

    internal sealed class Counters
    {
        public int FormatVersion { get; init; } = TrainingProgress.FormatVersion;
        public int Update { get; set; }
        public bool Stopped { get; set; }
        public double RateFactor { get; set; } = 1;
        public double LowestLoss { get; set; } = double.MaxValue;
        public double HighestAccuracy { get; set; } = -1;
        public double HighestTestAccuracy { get; set; } = -1;
        public int SinceImprovement { get; set; }
        public int SinceRateChange { get; set; }
        public List<Epoch> History { get; init; } = [];
    }
}
