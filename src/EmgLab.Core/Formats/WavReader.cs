using static System.Buffers.Binary.BinaryPrimitives;

namespace EmgLab;

/// <summary>RIFF WAVE with PCM or floating-point samples. The format has no physical unit.</summary>
internal static class WavReader
{
    private const int Pcm = 1,
        Float = 3,
        Extensible = 0xFFFE;

    public static FileContents Read(SourceFile file, ReadOptions options) => new("WAV", Channels(file));

    private static IReadOnlyList<Channel> Channels(SourceFile file)
    {
        var bytes = file.ReadAll();
        if (bytes.AsSpan().StartsWith("RF64"u8) || bytes.AsSpan().StartsWith("RIFX"u8))
            throw new InputException("RF64 and big-endian RIFX WAV files are not supported");
        if (bytes.Length < 12 || !bytes.AsSpan().StartsWith("RIFF"u8) || !bytes.AsSpan(8).StartsWith("WAVE"u8))
            throw new InputException("it does not start as a WAV file does");
        var format = Chunk(bytes, "fmt "u8).Span;
        if (format.Length < 16)
            throw new InputException("its format chunk is too short");
        int code = ReadUInt16LittleEndian(format),
            channels = ReadUInt16LittleEndian(format[2..]),
            frameBytes = ReadUInt16LittleEndian(format[12..]);
        if (code == Extensible && format.Length >= 26)
            code = ReadUInt16LittleEndian(format[24..]);
        if (code is not (Pcm or Float))
            throw new InputException($"compressed WAV (encoding {code}) is not supported; save it as PCM or float");
        Limits.CheckChannels(channels);
        double rate = ReadUInt32LittleEndian(format[4..]);
        if (channels == 0 || frameBytes % channels != 0 || rate == 0)
            throw new InputException("its format chunk gives no valid channel count, frame size or rate");
        var size = frameBytes / channels;
        var type = new NumberType(
            code == Float ? 'f'
                : size == 1 ? 'u'
                : 'i',
            size
        );
        if (!type.Supported)
            throw new InputException($"samples of {size} bytes are not supported");

        var data = Chunk(bytes, "data"u8);
        return
        [
            .. Enumerable
                .Range(0, channels)
                .Select(channel =>
                {
                    var values = type.Read(data.Span, Limits.CheckSamples(data.Length / frameBytes), channel, channels);
                    return Channel.Of(
                        null,
                        rate,
                        null,
                        size == 1 ? Array.ConvertAll(values, value => value - 128) : values
                    ) with
                    {
                        Assumptions =
                            code == Pcm
                                ? ["integer WAV has no calibration: one step is read as one of the given unit"]
                                : [],
                    };
                }),
        ];
    }

    private static ReadOnlyMemory<byte> Chunk(byte[] bytes, ReadOnlySpan<byte> id)
    {
        var name = TextDecoding.Legacy.GetString(id).Trim();
        for (long at = 12; at + 8 <= bytes.Length; )
        {
            long size = ReadUInt32LittleEndian(bytes.AsSpan((int)at + 4)),
                rest = bytes.Length - at - 8;
            if (bytes.AsSpan((int)at).StartsWith(id))
            {
                // A recorder that streams cannot know the size, and writes all ones.
                if (size > rest && size != uint.MaxValue)
                    throw new InputException($"it is truncated: its {name} chunk holds {rest} of {size} bytes");
                return bytes.AsMemory((int)at + 8, (int)Math.Min(size, rest));
            }
            at += 8 + size + size % 2;
        }
        throw new InputException($"it has no {name} chunk");
    }
}
