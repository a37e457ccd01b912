using System.Globalization;
using System.Text.Json;

namespace EmgLab.Benchmarks;

/// <summary>Does one side's work in this process, and prints the measurement.</summary>
internal static class Worker
{
    public static int Run(string folder, string[] work)
    {
        Turns.AskParent();
        var records = Inputs.Records(folder);
        var measurement = work switch
        {
            ["features"] => SignalWork.Features(records),
            ["resample"] => SignalWork.Resample(records),
            ["spectrogram"] => SignalWork.Spectrograms(records),
            ["svm"] => SignalWork.Svm(folder),
            ["matrix-rate"] => MatrixRate.Measure(),
            ["step", var side] => NetworkWork.Step(records, side),
            ["infer", var network, var side] => NetworkWork.Infer(records, network, side),
            ["train", var model] => TrainingWork.Ours(records, model),
            ["released", "train", var model] => TrainingWork.Released(records, model),
            ["scaling", var job, var count] => ScalingWork.Run(job, int.Parse(count, CultureInfo.InvariantCulture)),
            _ => throw new ArgumentException($"No such work: {string.Join(' ', work)}"),
        };
        Console.WriteLine(JsonSerializer.Serialize(measurement, JsonSerializerOptions.Web));
        return 0;
    }
}
