using System.Reflection;

namespace EmgLab.Networks;

/// <summary>Loads libtorch, and is the one place where a device is chosen.</summary>
public static class Backend
{
    private static readonly Lazy<bool> Loaded = new(() =>
    {
        NativeLibraries.Preload();
        Allocator.KeepFreedMemory();
        // Torch counts the host's cores, even in a container or a Slurm task that has fewer.
        if (Installation.Variable("OMP_NUM_THREADS") is null)
            set_num_threads(Math.Min(get_num_threads(), Environment.ProcessorCount));
        return true;
    });

    /// <summary>Torch has one random generator a process, so whatever seeds it holds this.</summary>
    internal static Lock RandomGenerator { get; } = new();

    /// <summary>The libtorch that this build was made with: <c>cpu</c> or <c>cuda</c>.</summary>
    internal static string Flavour =>
        typeof(Backend).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().First(a => a.Key == "Backend").Value!;

    /// <summary>EmgLab's models call this themselves. Call it first if you use TorchSharp before them: it also makes older systems work.</summary>
    public static void Load() => _ = Loaded.Value;

    /// <summary>Turns <see cref="Device.Auto"/> into a real device, and says why when CUDA is asked for and missing.</summary>
    public static Device Resolve(Device wanted)
    {
        if (wanted == Device.Cpu || wanted == Device.Auto && Flavour == "cpu")
            return Device.Cpu;
        Load();
        if (cuda.is_available())
            return Device.Cuda;
        return wanted == Device.Auto
            ? Device.Cpu
            : throw new InputException(
                Flavour == "cuda"
                    ? "CUDA was asked for, but no GPU is visible. Check nvidia-smi, and start the container with --gpus all."
                    : "CUDA was asked for, but this build has the CPU backend. Build with EMGLAB_BACKEND=cuda (the GPU devcontainer does), or use --device cpu."
            );
    }

    internal static torch.Device TorchDevice(Device wanted)
    {
        Load();
        return Resolve(wanted) == Device.Cuda ? CUDA : CPU;
    }

    internal static T Seeded<T>(int seed, Func<T> draw)
    {
        Load();
        lock (RandomGenerator)
        {
            manual_seed(seed);
            return draw();
        }
    }
}
