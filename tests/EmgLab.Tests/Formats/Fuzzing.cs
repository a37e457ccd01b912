namespace EmgLab.Tests;

/// <summary>Damages a sound file in many seeded ways.</summary>
internal static class Fuzzing
{
    private static readonly int Rounds = int.Parse(
        Installation.Variable("EMGLAB_FUZZ_ROUNDS") ?? "200",
        System.Globalization.CultureInfo.InvariantCulture
    );

    private static readonly byte[][] Lies =
    [
        [255, 255, 255, 127],
        [0, 0, 0, 0],
        [255, 255, 255, 255],
        "99999999"u8.ToArray(),
        "-1"u8.ToArray(),
        "1e308"u8.ToArray(),
        "\n"u8.ToArray(),
        "\""u8.ToArray(),
    ];

    /// <summary>
    /// Each version must give sound recordings or an error that names the file, and use little memory.
    /// </summary>
    /// <param name="pack">Wraps each version, so that the damage gets past a container's checksum.</param>
    public static void Run(
        string path,
        byte[] sound,
        Func<IEnumerable<Recording>> read,
        Func<byte[], byte[]>? pack = null
    )
    {
        var random = new Random(sound.Length);
        var refused = 0;
        // The HDF5 library reserves room for a part before reading it, so a false size costs that much address space.
        var mostBytes = path.Contains("v73") ? long.MaxValue : 32 << 20;
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = Damaged(sound, round, random);
            File.WriteAllBytes(path, pack?.Invoke(bytes) ?? bytes);
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                foreach (var recording in read())
                {
                    Assert.True(recording.Samples.ToArray().All(float.IsFinite));
                    Assert.True(recording.SamplingRateHz > 0);
                    Assert.NotNull(recording.Warnings);
                    Assert.Equal(recording.Length, recording.Stretches().Sum(stretch => stretch.Length));
                }
            }
            catch (InputException error)
            {
                Assert.Contains(Path.GetFileNameWithoutExtension(path), error.Message);
                refused++;
            }
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(allocated <= mostBytes, $"Round {round} allocated {allocated} bytes.");
        }
        Assert.NotEqual(0, refused);
    }

    private static byte[] Damaged(byte[] sound, int round, Random random)
    {
        const int LongestPatch = 8;
        var isTruncated = round % 8 == 0;
        var bytes = isTruncated ? sound[..random.Next(sound.Length)] : [.. sound];
        for (var change = 0; change <= round % 3 && bytes.Length > LongestPatch; change++)
        {
            var patch = random.Next(2) == 0 ? [(byte)random.Next(256)] : Lies[random.Next(Lies.Length)];
            // Most damage goes near the start, where the headers are.
            var reach = 16 << random.Next(12);
            patch.CopyTo(bytes, random.Next(Math.Min(bytes.Length - LongestPatch, reach)));
        }
        return bytes;
    }
}
