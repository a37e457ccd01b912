namespace EmgLab.Tests;

/// <summary>Shell scripts that stand in for a program.</summary>
internal static class Scripts
{
    public static string Write(string path, string body)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        // Through another process: a file that this one holds open while any test forks is too "busy" to run.
        const string Writer = """printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0" """;
        Assert.Equal(0, Installation.Run("/bin/sh", ["-c", Writer, path, body]).Exit);
        return path;
    }
}
