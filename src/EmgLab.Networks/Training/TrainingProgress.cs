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

    /// <summary>
    /// Restores network and optimiser from the folder's checkpoint; without one, training starts anew.
    /// </summary>
    public static TrainingProgress Resume(string? folder, Layer network, OptimizerHelper optimiser)
    {
        if (folder is null || !File.Exists(Path.Combine(folder, FileName)))
        {
            return new();
        }
        AtomicFile.RemovePartials(folder);
        var path = Path.Combine(folder, FileName);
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
        AtomicFile.Write(Path.Combine(folder, FileName), stream => WriteTo(stream, network, optimiser));

    private void WriteTo(Stream stream, Layer network, OptimizerHelper optimiser)
    {
        using var scope = NewDisposeScope();
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.WriteBlock(Encoding.UTF8.GetBytes(Json.Write(Count)));
        writer.WriteBlock(Best);
        writer.WriteBlock(BestOnTest);
        writer.WriteBlock(NetworkState.Capture(network));
        optimiser.save_state_dict(writer);
    }

    /// <summary>The head of the checkpoint, as JSON.</summary>
    internal sealed class Counters
    {
        public int FormatVersion { get; init; } = TrainingProgress.FormatVersion;

        /// <summary>How many updates are done, which is also the number of the next one.</summary>
        public int Update { get; set; }

        public bool Stopped { get; set; }

        /// <summary>What plateaus have left of the learning rate.</summary>
        public double RateFactor { get; set; } = 1;

        public double LowestLoss { get; set; } = double.MaxValue;
        public double HighestAccuracy { get; set; } = -1;
        public double HighestTestAccuracy { get; set; } = -1;

        /// <summary>Evaluations since the validation loss last fell.</summary>
        public int SinceImprovement { get; set; }

        /// <summary>The same, but counted anew after each fall of the rate.</summary>
        public int SinceRateChange { get; set; }

        public List<Epoch> History { get; init; } = [];
    }
}
