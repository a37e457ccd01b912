using System.Text;
using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>One line of a Natus export, such as <c>Subsampled(kHz)=19,200</c>.</summary>
internal sealed record NatusSetting(string Key, string? Unit, string Value)
{
    public string Source => $"the key {Quote(Key)}";

    /// <summary>The value as a duration or a time of day, or null when it is neither.</summary>
    public double? Seconds =>
        NumberParser.Parse(Value) * Units.Seconds(Unit ?? "") ?? ClockTime.Seconds(Encoding.UTF8.GetBytes(Value));
}

/// <summary>The samples on a line such as <c>Sweep  Data(mV)&lt;960&gt;=...</c>, of the kind "Sweep".</summary>
internal sealed record NatusTrace(string Key, string Kind, string? Unit, NumberList Values);

/// <summary>A section such as <c>[1.2.3 - Trace Data]</c>. It takes what it lacks from those before.</summary>
internal sealed partial class NatusSection(string title)
{
    private static readonly string[] StartKeys = ["start time", "sweep time", "sweep start", "time", "time stamp"];

    /// <summary>By name in lower case, without the unit.</summary>
    public Dictionary<string, NatusSetting> Settings { get; } = [];

    public List<NatusTrace> Traces { get; } = [];

    /// <summary>The nearest section whose number begins this one's.</summary>
    public NatusSection? Parent { get; init; }

    /// <summary>Where to look next for what neither this section nor its parents state.</summary>
    public List<NatusSection> Fallbacks { get; } = [];

    /// <summary>The muscle where the export names it, and the amplifier's channel.</summary>
    public string ChannelName
    {
        get
        {
            var channel = $"Channel {ChannelNumber ?? Find("channel number")?.Value ?? "1"}";
            var muscle = (Find("master anatomy") ?? Find("anatomy") ?? Find("muscle"))?.Value;
            if (muscle is null or "")
            {
                return channel;
            }
            return channel == "Channel 1" ? muscle : $"{muscle}, {channel}";
        }
    }

    /// <summary>The channel that this section or a parent names.</summary>
    public string? ChannelNumber
    {
        get
        {
            if (Settings.TryGetValue("channel number", out var stated))
            {
                return stated.Value;
            }
            var titled = ChannelTitle().Match(title);
            if (!titled.Success)
            {
                return Parent?.ChannelNumber;
            }
            return titled.Groups[1].Success ? titled.Groups[1].Value : Invariant($"{PlaceAmongNamesakes}");
        }
    }

    /// <summary>From 1, among the sections of this title under one parent.</summary>
    public int PlaceAmongNamesakes { get; init; } = 1;

    /// <summary>This section and its parents, nearest first.</summary>
    private IEnumerable<NatusSection> Lineage
    {
        get
        {
            for (var section = this; section is not null; section = section.Parent)
            {
                yield return section;
            }
        }
    }

    // The section that groups the sweeps of one needle position.
    private NatusSection? Site => Lineage.Skip(1).FirstOrDefault(section => section.IsSite);

    private double? SweepNumber => NumberParser.Parse(Own("sweep number", "trace number")?.Value ?? "");

    private bool IsSite => SiteTitle().IsMatch(title);

    public static bool IsTitle(string line) => TitleOf(line) is not null;

    /// <summary>The number and title in a line such as <c>[1.2 - Channel]</c>, or null for any other line.</summary>
    public static (string Number, string Title)? TitleOf(string line) =>
        TitleLine().Match(DeviceExport.Bare(line)) is { Success: true } match
            ? (match.Groups[1].Value, match.Groups[2].Value)
            : null;

    public NatusSetting? Find(string name) => First(Lineage.Concat(Fallbacks), section => section.Own(name));

    /// <summary>The rate of the stored samples, from the nearest section that states any rate.</summary>
    public StatedRate? StoredRate()
    {
        var found = First(Lineage, section => section.Rate("subsampled"))
            ?? First(Lineage, section => section.Rate("sampling frequency"))
            ?? First(Fallbacks, section => section.Rate("subsampled") ?? section.Rate("sampling frequency"));
        if (found is null)
        {
            return null;
        }
        var hertz = Units.Hertz(found.Unit ?? "") ?? throw new InputException($"{found.Source} has no unit of rate");
        return new(StatedRate.Tidy(hertz * DeviceExport.Positive(found.Value, "sampling rate")), found.Source);
    }

    /// <summary>
    /// Whether this sweep starts where an earlier one of that length ended; null when the export does not say.
    /// </summary>
    public bool? Joins(NatusSection earlier, double? seconds)
    {
        if (Site != earlier.Site || IsTriggered())
        {
            return false;
        }
        var elapsed = Own(StartKeys)?.Seconds - earlier.Own(StartKeys)?.Seconds;
        // A clock that counts whole seconds shows pauses, and nothing finer.
        var isCoarse = Own(StartKeys) is { Unit: null } stamp && !stamp.Value.AsSpan().ContainsAny('.', ',');
        if (elapsed is not null && seconds is not null && this != earlier)
        {
            var tolerance = isCoarse ? 1 : 1.1e-3;
            var onTime = Math.Abs(elapsed.Value - seconds.Value) <= tolerance;
            if (!onTime || !isCoarse)
            {
                return onTime;
            }
        }
        return SweepNumber - earlier.SweepNumber is null or 1 ? null : false;
    }

    public bool StatesARate() => (Rate("subsampled") ?? Rate("sampling frequency")) is not null;

    private static NatusSetting? First(IEnumerable<NatusSection> sections, Func<NatusSection, NatusSetting?> get) =>
        sections.Select(get).FirstOrDefault(setting => setting is not null);

    // A rate that is not in use is written as 0 or Off.
    private NatusSetting? Rate(string name)
    {
        var setting = Own(name);
        var isOff = setting is null || setting.Value is "" or "Off" || NumberParser.Parse(setting.Value) == 0;
        return isOff ? null : setting;
    }

    private NatusSetting? Own(params string[] names) =>
        names.Select(name => Settings.GetValueOrDefault(name)).FirstOrDefault(setting => setting is not null);

    private bool IsTriggered()
    {
        var mode = Find("trigger mode") ?? Find("acquisition mode") ?? Find("sweep mode") ?? Find("trigger");
        return mode is not null && Triggered().IsMatch(mode.Value);
    }

    [GeneratedRegex(@"^\[([0-9]+(?:\.[0-9]+){0,30}) ?- ?([^\]]*)\]$")]
    private static partial Regex TitleLine();

    [GeneratedRegex(@"^Channel(?: ([0-9]+))?$", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelTitle();

    [GeneratedRegex(@"^(?:Site|Test|Channel|Run|Recording|Segment|Insertion)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SiteTitle();

    [GeneratedRegex("^(?:trig|level|signal|stim|ext|int|on$|yes)", RegexOptions.IgnoreCase)]
    private static partial Regex Triggered();
}
