using System.Numerics.Tensors;

namespace EmgLab;

/// <summary>PhysioNet's and EMGLAB's format: a text header beside one or more signal files.</summary>
internal static class WfdbReader
{
    private const double DefaultGain = 200;

    public static FileContents Read(SourceFile file, ReadOptions options) => new("WFDB", Channels(file));

    private static IReadOnlyList<Channel> Channels(SourceFile file)
    {
        var header = WfdbHeader.Parse(file.ReadAll(Limits.HeaderBytes));
        // N2001 stores a negative clip as WFDB's mark of an invalid sample; full scale is nearer the truth than a gap.
        var keepClips = Naming.IsN2001(file.Name);
        var sources = header
            .Signals.GroupBy(signal => signal.File)
            .ToDictionary(group => group.Key, group => new SignalFile(file, [.. group], header.Frames));
        return
        [
            .. header.Signals.Select(signal =>
            {
                var source = sources[signal.File];
                return new Channel(
                    signal.Label,
                    header.RateHz * signal.PerFrame,
                    signal.Unit,
                    source.Frames * signal.PerFrame,
                    scale => source.Decode(signal, scale, keepClips)
                )
                {
                    OnDemand = true,
                    DefaultUnit = "mV",
                    Details = header.Comments,
                    Assumptions = signal.Gain is null
                        ?
                        [
                            "uncalibrated: the header gives no gain, so amplitudes rest on WFDB's default of 200 steps a unit",
                        ]
                        : [],
                };
            }),
        ];
    }

    /// <summary>One signal file, in which the samples of its signals alternate.</summary>
    private sealed class SignalFile
    {
        private readonly SourceFile data;
        private readonly WfdbSignal[] signals;
        private readonly WfdbPacking packing;
        private readonly int frameWidth;
        private readonly long offset;
        private readonly bool countStated;

        public SignalFile(SourceFile header, WfdbSignal[] signals, long? statedFrames)
        {
            var name = signals[0].File;
            (this.signals, packing, frameWidth, offset) = (
                signals,
                WfdbPacking.Of(signals[0].Format),
                signals.Sum(s => s.PerFrame),
                signals[0].Offset
            );
            if (signals.Any(s => s.Format != packing.Format))
                throw new InputException($"the signals in {name} have different formats");
            data = header.Sibling(name) ?? throw new InputException($"its signal file {name} is missing");
            if (data.Length == 0)
                throw new InputException($"its signal file {name} is empty");
            if (data.Length > Limits.FileBytes)
                throw new InputException($"its signal file {name} is over the limit of {Limits.FileBytes} bytes");
            var available = packing.SamplesIn(Math.Max(0, data.Length - offset)) / frameWidth;
            if (statedFrames > available)
                throw new InputException(
                    $"its signal file {name} is truncated: it holds {available} of the {statedFrames} samples in the header"
                );
            Frames = Limits.CheckSamples((statedFrames ?? available) * frameWidth) / frameWidth;
            countStated = statedFrames is not null;
        }

        public int Frames { get; }

        public Samples Decode(WfdbSignal signal, double scale, bool keepClips)
        {
            using var bytes = new Scratch<byte>((int)packing.BytesFor((long)Frames * frameWidth));
            using var unpacked = new Scratch<int>(Frames * frameWidth);
            var present = (int)Math.Min(bytes.Span.Length, data.Length - offset);
            if (bytes.Span.Length - present >= packing.Bytes)
                throw new InputException($"{data.FileName} became shorter while it was in use");
            data.ReadPart(offset, bytes.Span[..present]);
            bytes.Span[present..].Clear();
            packing.Unpack(bytes.Span, unpacked.Span);

            var steps = Extract(signal, unpacked.Span);
            string[] warnings =
                countStated
                && signal.Checksum is { } expected
                && (short)TensorPrimitives.Sum<int>(steps) != (short)expected
                    ? ["the checksum in the header does not match the samples"]
                    : [];
            var values = Spare.Take(steps.Length);
            var perStep = (float)(scale / (signal.Gain ?? DefaultGain));
            if (!float.IsFinite(perStep * int.MaxValue * 4f))
                throw new InputException(Invariant($"a gain of {signal.Gain} is too small to be real"));
            TensorPrimitives.ConvertChecked<int, float>(steps, values);
            if (signal.Baseline != 0)
                for (var i = 0; i < values.Length; i++)
                    values[i] = (long)steps[i] - signal.Baseline;
            TensorPrimitives.Multiply(values, perStep, values);

            var invalid = new List<int>();
            for (
                int at = 0, next;
                packing.Invalid is { } mark && (next = steps[at..].IndexOf(mark)) >= 0;
                at += next + 1
            )
                invalid.Add(at + next);
            if (keepClips || invalid.Count == 0)
                return new(values, [.. invalid]) { Warnings = warnings, IsCopy = true };
            foreach (var i in invalid)
                values[i] = float.NaN;
            return Samples.Bridged(values) with { Warnings = warnings };
        }

        // Moves one signal's samples to the front, in place.
        private Span<int> Extract(WfdbSignal signal, Span<int> all)
        {
            var own = all[..(Frames * signal.PerFrame)];
            var place = signals.TakeWhile(other => !ReferenceEquals(other, signal)).Sum(other => other.PerFrame);
            if (signals.Length > 1)
                for (var i = 0; i < own.Length; i++)
                    own[i] = all[i / signal.PerFrame * frameWidth + place + i % signal.PerFrame];
            if (packing.Format == 8)
                for (int i = 0, level = signal.Initial; i < own.Length; i++)
                    own[i] = level += own[i];
            return own;
        }
    }
}
