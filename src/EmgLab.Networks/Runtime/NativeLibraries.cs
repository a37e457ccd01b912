using System.Runtime.InteropServices;
using System.Text;

namespace EmgLab.Networks;

/// <summary>Loads TorchSharp's native code by full path on Linux, so that it is found in a notebook kernel and on older systems.</summary>
internal static class NativeLibraries
{
    private const string Binding = "libLibTorchSharp.so";
    private const string NeededVersion = "GLIBCXX_3.4.32";

    public static void Preload()
    {
        if (!OperatingSystem.IsLinux())
            return;
        var folder = new[]
        {
            Path.GetDirectoryName(typeof(NativeLibraries).Assembly.Location) ?? "",
            AppContext.BaseDirectory,
        }
            .SelectMany(root => new[] { root, Path.Combine(root, "runtimes", "linux-x64", "native") })
            .FirstOrDefault(candidate =>
                File.Exists(Path.Combine(candidate, Binding)) && File.Exists(Path.Combine(candidate, "libtorch.so"))
            );
        if (folder is null)
            return;
        OneDnn.TurnOff(NativeLibrary.Load(Path.Combine(folder, "libtorch.so")));
        var binding = Path.Combine(folder, Binding);
        // Once loaded, a library answers to its bare name, which is how TorchSharp then finds this copy.
        if (!NativeLibrary.TryLoad(binding, out _))
            NativeLibrary.Load(RelaxedCopy(binding));
    }

    /// <summary>
    /// The binding asks for a libstdc++ version that Debian 12 and many clusters lack, yet uses nothing from it.
    /// Marking that need as weak lets it load. Returns false when the library has no such need.
    /// </summary>
    internal static bool MakeVersionOptional(Span<byte> library)
    {
        // A version need starts with the ELF hash of its name and then its flags.
        uint hash = 0;
        foreach (var letter in Encoding.ASCII.GetBytes(NeededVersion))
        {
            hash = (hash << 4) + letter;
            hash = (hash ^ (hash & 0xF0000000) >> 24) & 0x0FFFFFFF;
        }
        byte[] need = [.. BitConverter.GetBytes(hash), 0, 0];
        var at = library.IndexOf(need);
        if (at < 0 || at != library.LastIndexOf(need))
            return false;
        library[at + 4] = 2;
        return true;
    }

    private static string RelaxedCopy(string binding)
    {
        var bytes = File.ReadAllBytes(binding);
        if (!MakeVersionOptional(bytes))
            return binding;
        var digest = Digest.Of(bytes);
        string Place(string cache)
        {
            var copy = Path.Combine(cache, "native", digest[..16], Binding);
            if (!File.Exists(copy) || Digest.OfFile(copy) != digest)
                AtomicFile.Write(copy, bytes);
            return copy;
        }
        try
        {
            return Place(Installation.Cache);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Compute nodes often mount the home folder read-only.
            return Place(Directory.CreateTempSubdirectory("emglab-").FullName);
        }
    }
}
