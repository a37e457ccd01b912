using EmgLab.Figures;
using EmgLab.Networks;

namespace EmgLab.Notebooks;

/// <summary>Checks each part of the set-up by using it.</summary>
internal static class Doctor
{
    /// <summary><c>Fix</c> is null when nothing is amiss.</summary>
    public sealed record Finding(string Part, string State, string? Fix = null);

    public static IEnumerable<Finding> Examine(string? data, ReadOptions reading)
    {
        yield return Try(
            "backend",
            "Delete the .build folder and run again; environment.md lists the supported systems.",
            () =>
            {
                Backend.Load();
                using var probe = TorchSharp.torch.ones(2);
                return new(
                    "backend",
                    $"libtorch {TorchSharp.torch.__version__}, {Backend.Flavour} build, {Count(TorchSharp.torch.get_num_threads(), "thread")}"
                );
            }
        );
        yield return Try("device", "Fix the backend first.", () =>
            Backend.Resolve(Device.Auto) == Device.Cuda
                ? new("device", $"cuda, {Count(TorchSharp.torch.cuda.device_count(), "GPU")}")
                : new(
                    "device",
                    "cpu",
                    Backend.Flavour == "cuda"
                        ? "No GPU is visible: check nvidia-smi, and start the container with --gpus all."
                        : "For a GPU, set EMGLAB_BACKEND=cuda or open the GPU devcontainer."
                )
        );
        yield return NotebookRunner.Nbconvert is { } jupyter
            ? new("jupyter", jupyter)
            : new("jupyter", "not found", NotebookRunner.Advice);
        yield return Kernel.IsRegistered
            ? new("kernel", $"registered in {Kernel.UserData}")
            : new("kernel", "not registered for VS Code", "Run: emglab notebooks install");
        yield return Browser.problem()?.Value is { } problem
            ? new("browser", "unusable, so figures are HTML only", problem)
            : new("browser", Browser.find()!.Value);
        yield return data is null
            ? new(
                "data",
                "none given, so runs use the simulator",
                "Run emglab data fetch n2001, then pass --data or set EMGLAB_DATA."
            )
            : Try("data", "Correct --data or EMGLAB_DATA.", () =>
                Cohort.Open(data, reading) is var cohort && cohort.Problems.Count == 0
                    ? new("data", $"{data}: {cohort}")
                    : new(
                        "data",
                        $"{data}: {cohort}; {Count(cohort.Problems.Count, "warning")}",
                        "Run emglab inspect on it."
                    )
            );
    }

    private static Finding Try(string part, string fix, Func<Finding> check)
    {
        try
        {
            return check();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(part, error.GetBaseException().Message.Split('\n')[0], fix);
        }
    }
}
