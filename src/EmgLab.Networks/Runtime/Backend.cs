using System.Reflection;

namespace EmgLab.Networks;

/// <summary>Loads libtorch, and is the one place where a device is chosen.</summary>
public static class Backend
{
    private static readonly Lazy<bool> Loaded = new(LoadOnce);

    /// <summary>Torch has one random generator a process, so whatever seeds it holds this.</summary>
    internal static Lock RandomGenerator { get; } = new();

    /// <summary>The libtorch that this build was made with: <c>cpu</c> or <c>cuda</c>.</summary>
    internal static string Flavour =>
        typeof(Backend)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .First(attribute => attribute.Key == "Backend")
            .Value!;

    /// <summary>Whether this build could use a GPU. It says nothing about this machine.</summary>
    internal static bool HasCuda => Flavour == "cuda";

    /// <summary>
    /// EmgLab's models call this themselves. Call it first if you use TorchSharp before them: it also makes older
    /// systems work.
    /// </summary>
    /// <exception cref="PlatformNotSupportedException">Torch cannot load here. The message says why.</exception>
    public static void Load() => _ = Loaded.Value;

    /// <summary>Turns <see cref="Device.Auto"/> into a real device: a usable GPU, or else the CPU.</summary>
    /// <exception cref="InputException">CUDA is asked for and cannot be used. The message says why.</exception>
    public static Device Resolve(Device wanted)
    {
        if (wanted == Device.Cpu)
        {
            return Device.Cpu;
        }
        if (WhyNoCuda() is not { } reason)
        {
            return Device.Cuda;
        }
        if (wanted == Device.Cuda)
        {
            throw new InputException($"CUDA was asked for, but {reason}");
        }
        if (HasCuda && Gpu.Shortfall(Gpu.Installed) is { } shortfall)
        {
            Feedback.WarnOnce($"{shortfall} The CPU is used instead.");
        }
        return Device.Cpu;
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

    private static bool LoadOnce()
    {
        int torchThreads;
        try
        {
            NativeLibraries.Preload();
            Allocator.KeepFreedMemory();
            // The first call into TorchSharp, which loads whatever is not loaded yet.
            torchThreads = get_num_threads();
        }
        catch (Exception error)
            when (error is DllNotFoundException or BadImageFormatException or TypeInitializationException)
        {
            throw new PlatformNotSupportedException(WhyNotLoaded(error), error);
        }

        // Torch counts the host's cores, even in a container or a Slurm task that has fewer.
        if (Installation.Variable("OMP_NUM_THREADS") is null)
        {
            set_num_threads(Math.Min(torchThreads, Environment.ProcessorCount));
        }
        return true;
    }

    // The minimums are looked at only after a failure, so a system that works is never turned away.
    private static string WhyNotLoaded(Exception error)
    {
        if (OperatingSystem.IsLinux() && LinuxSystem.Current().Shortfall() is { } shortfall)
        {
            return shortfall;
        }
        var cause = error.GetBaseException().Message.Trim().ReplaceLineEndings(" ");
        return $"Torch's libraries did not load; build or install EmgLab afresh. The loader says: {cause}";
    }

    private static string? WhyNoCuda()
    {
        const string NoneVisible = "no GPU is visible. Check nvidia-smi, and start the container with --gpus all.";
        if (!HasCuda)
        {
            return "this build has the CPU backend. "
                + "Build with EMGLAB_BACKEND=cuda (the GPU devcontainer does), or use --device cpu.";
        }
        Load();
        // Once Torch sees a GPU, the driver is good enough whatever its number.
        var visible = cuda.is_available();
        var shortfall = visible ? Gpu.OldGeneration(Gpu.Installed) : Gpu.Shortfall(Gpu.Installed);
        if (shortfall is not null)
        {
            return $"cannot be used. {shortfall}";
        }
        return visible ? null : NoneVisible;
    }
}
