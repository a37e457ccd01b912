using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>Finds the sampling rate among the lines above a table, and passes over the rates of other things.</summary>
internal static partial class HeaderRates
{
    private static readonly HashSet<string> SamplingStems = NameWords.Set(
        "sampl abtast échantillon echantillon muestre campiona amostra bemonster próbkow дискретиз 采样 取樣",
        "サンプリング 샘플링"
    );
    private static readonly HashSet<string> RateNames = NameWords.Set("fs sr srate sfreq fsamp");
    private static readonly HashSet<string> RateStems = NameWords.Set(
        "rate freq fréq frec second taxa tasa taux częstot частот 率 频率 周波数"
    );
    private static readonly HashSet<string> IntervalStems = NameWords.Set("interval period périod períod");
    private static readonly HashSet<string> Acquiring = NameWords.Set("emg data acquisition recording scan adc signal");
    private static readonly HashSet<string> OtherThings = NameWords.Set(
        "stim reiz estim heart firing discharge frame video camera pulse repetition refresh trigger baud bit",
        "acc gyro imu force audio sweep display filter notch"
    );

    /// <summary>How surely a name is that of the sampling rate.</summary>
    private enum Certainty
    {
        None,
        Perhaps,
        Sure,
    }

    /// <summary>The rates that surely are the sampling rate or, failing those, the ones that may be.</summary>
    public static List<StatedRate> In(IEnumerable<string> lines)
    {
        var sure = new List<StatedRate>();
        var possible = new List<StatedRate>();
        foreach (var line in lines)
        {
            foreach (Match match in NamedNumber().Matches(line))
            {
                var source = $"the line {Quote(line)}";
                var (certainty, rates) = Read(match, source);
                if (certainty == Certainty.Sure)
                {
                    sure.AddRange(rates);
                }
                else if (certainty == Certainty.Perhaps)
                {
                    possible.AddRange(rates.Where(rate => rate.Hz >= TimeColumn.LowestPlausibleHz));
                }
            }
        }
        return sure.Count > 0 ? sure : possible;
    }

    private static (Certainty, IEnumerable<StatedRate>) Read(Match match, string source)
    {
        var words = NameWords.Of(match.Groups["name"].Value);
        var after = match.Groups["after"].Value;
        string[] units = [after, match.Groups["bracketed"].Value, words.LastOrDefault() ?? ""];
        var hertz = units.Select(Units.Hertz).FirstOrDefault(unit => unit is not null);
        var seconds = units.Select(Units.Seconds).FirstOrDefault(unit => unit is not null);
        var name = Array.FindAll(words, word => Units.Hertz(word) is null);
        var numbers = Readings(match, mayGroup: hertz is null or 1);

        if (NameWords.AnyStartsWith(name, OtherThings) && !name.Contains("emg"))
        {
            return (Certainty.None, []);
        }
        if (seconds is { } unit && hertz is null && NamesInterval(name))
        {
            var intervals = Readings(match, mayGroup: false).Where(interval => interval > 0);
            var surely = NamesSampling(name) ? Certainty.Sure : Certainty.Perhaps;
            return (surely, intervals.Select(interval => StatedRate.OfInterval(interval * unit, source)));
        }
        var isAlone = match.Index == 0 && name.Length == 0 && hertz is not null;
        var certainty = isAlone ? Certainty.Perhaps : OfRateName(name, hertz is not null, after.Length > 0);
        return (certainty, numbers.Select(number => new StatedRate(StatedRate.Tidy(number * (hertz ?? 1)), source)));
    }

    private static Certainty OfRateName(string[] name, bool inHertz, bool wordFollows)
    {
        var namesRate = name.Any(word => RateStems.Any(stem => word.Contains(stem, StringComparison.Ordinal)));
        if (name.Length > 0 && RateNames.Contains(name[^1]))
        {
            return Certainty.Sure;
        }
        if (NamesSampling(name))
        {
            return namesRate || inHertz ? Certainty.Sure : Certainty.None;
        }
        if (wordFollows && !inHertz)
        {
            return Certainty.None;
        }
        return name switch
        {
            ["rate"] => Certainty.Sure,
            [.., var what, "rate"] when Acquiring.Contains(what) => Certainty.Sure,
            [.., "rate"] or ["frequency" or "freq"] or ["recorded" or "acquired", "at"] => Certainty.Perhaps,
            _ => Certainty.None,
        };
    }

    private static bool NamesSampling(string[] name) =>
        name.Any(word => SamplingStems.Any(stem => word.Contains(stem, StringComparison.Ordinal)));

    private static bool NamesInterval(string[] name)
    {
        var namesInterval = name.Any(word => IntervalStems.Any(stem => word.Contains(stem, StringComparison.Ordinal)));
        return (namesInterval && NamesSampling(name))
            || name is ["dt" or "interval" or "timestep", ..] or ["time", "step" or "interval", ..];
    }

    // "4,000" has two readings, which then contradict each other.
    private static double[] Readings(Match match, bool mayGroup)
    {
        var text = match.Groups["number"].Value.Replace(" ", "").TrimEnd('.', ',');
        if (match.Groups["gap"].Value.Contains(',') && !match.Groups["gap"].Value.Contains('"'))
        {
            text = text.Split(',')[0];
        }
        if (text.Contains('.') && text.Contains(','))
        {
            var grouping = text[text.AsSpan().IndexOfAny('.', ',')];
            text = text.Replace(grouping.ToString(), "");
        }
        if (NumberParser.Parse(text) is not { } number)
        {
            return [];
        }
        // Nobody samples at 250 kHz, so 250.000 has decimals.
        const double LargestThousands = 100;
        var couldBeGrouped = text is [not '0', .., '.' or ',', _, _, _] && number <= LargestThousands;
        return mayGroup && couldBeGrouped ? [number, Math.Round(1000 * number)] : [number];
    }

    [GeneratedRegex(
        @"(?:(?<name>\p{L}[\p{L} _'’./-]{0,48}?) ?(?:[(\[](?<bracketed>[^)\]]{1,14})[)\]])?(?<gap>[ :=,;|""]{1,8})|^)"
            + @"(?<number>[0-9]{1,3}(?: [0-9]{3})+(?![0-9])|[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?)"
            + @"(?=(?:[ ,;""(\[]{0,3}(?<after>[\p{L}/]+)(?![\p{L}/]| ?[:=]))?)"
    )]
    private static partial Regex NamedNumber();
}
