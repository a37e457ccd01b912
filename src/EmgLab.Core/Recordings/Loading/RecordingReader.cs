using System.Globalization;

namespace EmgLab;

/// <summary>Reads one file of any known format, and settles each channel's rate and unit.</summary>
internal static class RecordingReader
{
    private static readonly Dictionary<string, Func<SourceFile, ReadOptions, FileContents>> Readers = new()
    {
        [".hea"] = WfdbReader.Read,
        [".edf"] = EdfReader.Read,
        [".bdf"] = EdfReader.Read,
        [".wav"] = WavReader.Read,
        [".mat"] = MatReader.Read,
        [".npy"] = NpyReader.Read,
        [".asc"] = TextSignalReader.Read,
        [".txt"] = TextSignalReader.Read,
        [".csv"] = TextSignalReader.Read,
        [".tsv"] = TextSignalReader.Read,
    };

    public static string Extensions => string.Join(", ", Readers.Keys);

    public static bool Reads(SourceFile file) => Readers.ContainsKey(file.Extension);

    public static bool IsWfdbData(SourceFile file) => file.Extension is ".bin" or ".dat";

    /// <summary>The file's voltage channels. Those left out are explained through <paramref name="note"/>.</summary>
    public static List<Recording> Read(SourceFile file, ReadOptions options, Action<string> note) =>
        file.Guard(() =>
        {
            if (IsWfdbData(file))
                return Read(
                    file.Sibling(file.Name + ".hea")
                        ?? throw new InputException($"its WFDB header {file.Name}.hea is missing"),
                    options,
                    note
                );
            var reader = Readers.GetValueOrDefault(file.Extension)
                ?? throw new InputException($"this kind of file is not supported; EmgLab reads {Extensions} and .zip");
            if (Naming.IsMendeley(file.Name) && (options.RateHz is null || options.Unit is null))
            {
                options = options with
                {
                    RateHz = options.RateHz ?? Naming.MendeleyFormat.RateHz,
                    Unit = options.Unit ?? Naming.MendeleyFormat.Unit,
                };
                note(
                    Invariant(
                        $"Files named as in the Mendeley set state no rate or unit; they are read as {options.Unit} at {options.RateHz} Hz. --rate and --unit override this."
                    )
                );
            }

            IReadOnlyList<Channel> read(SourceFile source) => reader(source, options).Channels;
            var contents = reader(file, options);
            var channels = contents.Channels;
            foreach (var sentence in contents.LeftOut)
                note($"{file.Path}: left out: {sentence}");
            Limits.CheckChannels(channels.Count);
            var chosen = Choose(channels, options.Channel)
                .ToLookup(i => channels[i].Unit is not { } unit || Units.Microvolts(unit) is not null);
            var others = Some(
                chosen[false].Select(i => $"{channels[i].Label ?? Invariant($"{i}")} is in {Quote(channels[i].Unit)}")
            );
            if (!chosen[true].Any())
                throw new InputException($"no channel is a voltage: channel {others}");
            if (others.Length > 0)
                note($"{file.Path}: left out as not a voltage: channel {others}");
            return chosen[true].Select(i => Open(file, channels, i, options, read)).ToList();
        });

    private static List<int> Choose(IReadOnlyList<Channel> channels, string? wanted)
    {
        var all = Enumerable.Range(0, channels.Count).ToList();
        if (wanted is null)
            return all;
        if (all.FindAll(i => wanted.Equals(channels[i].Label, StringComparison.OrdinalIgnoreCase)) is [_, ..] named)
            return named;
        if (
            int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            && index < channels.Count
        )
            return [index];
        throw new InputException(
            $"it has no channel {Quote(wanted)}; its channels are {Some(all.Select(i => $"{i} {channels[i].Label}".Trim()), 16)}"
        );
    }

    private static Recording Open(
        SourceFile file,
        IReadOnlyList<Channel> channels,
        int index,
        ReadOptions options,
        Func<SourceFile, IReadOnlyList<Channel>> read
    )
    {
        var channel = channels[index];
        var assumptions = channel.Assumptions.ToList();
        var (rate, scale) = Settle(channel, options, assumptions);
        var signal = new Signal(rate, channel.Length, Loader(file, channel, index, scale, read));
        if (!channel.OnDemand)
            signal.Keep(channel.Decode(scale));
        var label =
            channel.Label is { Length: > 0 } ? channel.Label
            : channels.Count > 1 ? Invariant($"{index}")
            : null;
        return Naming.Describe(
            new(file.Name, signal)
            {
                Channel = label,
                Details = channel.Details,
                Breaks = channel.Breaks,
                Assumptions = assumptions,
            }
        );
    }

    // Apart from Open so that the closure keeps no decoded data alive.
    private static Func<Samples> Loader(
        SourceFile file,
        Channel channel,
        int index,
        double scale,
        Func<SourceFile, IReadOnlyList<Channel>> read
    )
    {
        var (decode, length) = (channel.OnDemand ? channel.Decode : null, channel.Length);
        return () =>
            file.Guard(() =>
                (decode ?? read(file).ElementAtOrDefault(index)?.Decode)?.Invoke(scale) is { } samples
                && samples.Values.Length == length
                    ? samples
                    : throw new InputException("it changed while it was in use")
            );
    }

    private static (double RateHz, double Microvolts) Settle(
        Channel channel,
        ReadOptions options,
        List<string> assumptions
    )
    {
        if (channel.IsRawCounts)
            throw new InputException("it holds raw counts, which are no voltage");
        var (rate, unit) = (channel.RateHz ?? options.RateHz, channel.Unit ?? options.Unit ?? channel.DefaultUnit);
        if (rate is null || unit is null)
        {
            var (what, flags, columns) =
                rate is not null ? ("unit", "--unit uV|mV|V", "a unit column")
                : unit is not null ? ("sampling rate", "--rate HZ", "a rate column")
                : ("sampling rate or unit", "--rate HZ and --unit uV|mV|V", "rate and unit columns");
            throw new InputException($"the file gives no {what}. Pass {flags}, or add {columns} to the cohort sheet");
        }
        if (rate is not (>= 1e-3 and <= 1e9))
            throw new InputException(Invariant($"{rate} Hz is not a possible sampling rate"));
        var scale = Units.Microvolts(unit)
            ?? throw new InputException($"{Quote(unit)} is not a unit of voltage; use uV, mV or V");
        if (options.RateHz is { } given && Math.Abs(given / rate.Value - 1) > 1e-4)
            assumptions.Add(Invariant($"the file says {rate} Hz, so the given {given} Hz was not used"));
        if (options.Unit is { } offered && Units.Microvolts(offered) != scale)
            assumptions.Add($"the file says {unit}, so the given {offered} was not used");
        if (channel.Unit is null && options.Unit is null)
            assumptions.Add($"the header gives no unit; read as {unit}, the format's default");
        return (rate.Value, scale);
    }
}
