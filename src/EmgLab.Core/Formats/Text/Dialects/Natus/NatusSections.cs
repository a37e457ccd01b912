using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>Parses a Natus export into its sections.</summary>
internal sealed partial class NatusSections(TextStream text)
{
    private const int LongestKey = 200;
    private const int MostSections = 500_000;
    private const int MostSettings = 2_000_000;

    // The settings that a section may take from an earlier one that is not its parent.
    private static readonly string[] Inherited = ["channel number", "master anatomy", "sweep duration", "adc unit"];

    private readonly Dictionary<string, NatusSection> byNumber = [];
    private readonly Dictionary<(NatusSection? Parent, string Title), int> namesakes = [];
    private readonly Dictionary<string, NatusSection> lastWithRateByChannel = [];
    private readonly Dictionary<string, NatusSection> lastWith = [];
    private NatusSection? lastWithRate;
    private NatusSection section = new("");
    private bool writesDecimalCommas;
    private int sectionCount;
    private int settingCount;

    /// <summary>The sections in their order, each when it is complete.</summary>
    public static IEnumerable<NatusSection> Read(TextStream text) => new NatusSections(text).Read();

    private IEnumerable<NatusSection> Read()
    {
        while (true)
        {
            var next = ReadToNextTitle();
            yield return Finish();
            if (next is not { } title)
            {
                yield break;
            }
            Begin(title.Number, title.Title);
        }
    }

    private (string Number, string Title)? ReadToNextTitle()
    {
        while (text.Next(out var line))
        {
            var equals = line[..Math.Min(line.Length, LongestKey)].IndexOf((byte)'=');
            var start = TextDecoding.DecodeNarrow(line[..(equals < 0 ? Math.Min(line.Length, LongestKey) : equals)]);
            var key = KeyParts().Match(DeviceExport.Bare(start));
            if (equals >= 0 && DataName().Match(key.Groups["name"].Value) is { Success: true } data)
            {
                ReadTrace(key, data.Groups[1].Value, line, equals + 1);
                continue;
            }
            if (NatusSection.TitleOf(start) is { } title)
            {
                return title;
            }
            if (equals >= 0 && key.Success && !text.LineContinues)
            {
                AddSetting(key, TextDecoding.DecodeNarrow(line[(equals + 1)..]));
            }
            while (text.LineContinues)
            {
                text.Next(out _);
            }
        }
        return null;
    }

    private void ReadTrace(Match key, string kind, ReadOnlySpan<byte> line, int valuesStart)
    {
        var firstLine = text.Line;
        var stated = NumberParser.Parse(key.Groups["count"].Value);
        var values = NatusValues.Read(text, line, valuesStart, stated, writesDecimalCommas);
        if (stated is not null && stated != values.Count)
        {
            throw new InputException(
                $"line {firstLine}: {Quote(key.Value)} is followed by {Count(values.Count, "value")}"
            );
        }
        CountSetting();
        if (values.Count > 0)
        {
            section.Traces.Add(new(key.Value, kind.Replace(" ", ""), UnitOf(key), values));
        }
    }

    private void AddSetting(Match key, string value)
    {
        CountSetting();
        var name = string.Join(' ', key.Groups["name"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var setting = new NatusSetting(key.Value, UnitOf(key), DeviceExport.Bare(value));
        section.Settings[name.ToLowerInvariant()] = setting;
        writesDecimalCommas |= setting.Unit is not null && DecimalComma().IsMatch(setting.Value);
    }

    private void CountSetting()
    {
        settingCount++;
        if (settingCount > MostSettings)
        {
            throw new InputException($"it is over the limit of {MostSettings} settings and sweeps");
        }
    }

    private static string? UnitOf(Match key) => key.Groups["unit"].Success ? key.Groups["unit"].Value : null;

    private void Begin(string number, string title)
    {
        sectionCount++;
        if (sectionCount > MostSections)
        {
            throw new InputException($"it is over the limit of {MostSections} sections");
        }
        NatusSection? parent = null;
        for (var end = number.LastIndexOf('.'); end > 0 && parent is null; end = number.LastIndexOf('.', end - 1))
        {
            parent = byNumber.GetValueOrDefault(number[..end]);
        }
        var place = namesakes.GetValueOrDefault((parent, title)) + 1;
        namesakes[(parent, title)] = place;
        section = new(title) { Parent = parent, PlaceAmongNamesakes = place };
        byNumber[number] = section;
    }

    private NatusSection Finish()
    {
        var channel = section.ChannelNumber ?? "";
        if (section.Traces.Count > 0)
        {
            NatusSection?[] earlier =
            [
                lastWithRateByChannel.GetValueOrDefault(channel),
                lastWithRate,
                .. lastWith.Values,
            ];
            section.Fallbacks.AddRange(earlier.OfType<NatusSection>());
        }
        if (section.StatesARate())
        {
            lastWithRate = section;
            lastWithRateByChannel[channel] = section;
        }
        foreach (var name in Inherited.Where(section.Settings.ContainsKey))
        {
            lastWith[name] = section;
        }
        return section;
    }

    [GeneratedRegex(@"^(?<name>\p{L}[^()<>]*?) *(?:\((?<unit>[^()]*)\))? *(?:<(?<count>[0-9]+)>)?$")]
    private static partial Regex KeyParts();

    [GeneratedRegex(@"^(Sweep|Trace|Long ?Trace|Averaged?|Store) +Data$", RegexOptions.IgnoreCase)]
    private static partial Regex DataName();

    [GeneratedRegex("^[0-9]+,[0-9]+$")]
    private static partial Regex DecimalComma();
}
