namespace EmgLab;

/// <summary>The times of a signal's samples. They give its rate, or are held against the one stated.</summary>
internal sealed class TimeVector
{
    // Rounded times can step twice as far as usual, so only a longer step is a gap.
    private const double GapInSteps = 2.5;
    private const int ShortestMeanStretch = 20;
    private const double Agreement = 1e-3;
    private const string Advice = "; --rate reads it all the same";

    private readonly string source;
    private readonly int length;
    private readonly int[] breaks;
    private readonly double? rateHz;
    private readonly string? unevenness;

    /// <param name="secondsPerUnit">Null where the file does not say.</param>
    /// <param name="source">Words that name the vector, to follow "from".</param>
    public TimeVector(double[] times, double? secondsPerUnit, string source)
    {
        this.source = source;
        length = times.Length;
        breaks = BreaksIn(times);
        int[] edges = [0, .. breaks, times.Length];
        var (start, end) = edges.Zip(edges.Skip(1)).MaxBy(stretch => stretch.Second - stretch.First);
        var longest = times[start..end];
        string Place(int index) => $"{source}, value {start + index + 1}";
        unevenness = longest.Length > 1 ? TimeColumn.Unevenness(longest, Place) : null;
        rateHz = unevenness is null ? TimeColumn.Rate(longest, secondsPerUnit, Place) : null;
    }

    public bool IsEven => unevenness is null && breaks.Length == 0;

    /// <summary>The rate that an interval stands for, without the error of having been stored in binary.</summary>
    public static double RateOfInterval(double seconds)
    {
        const double SinglePrecision = 1e-7;
        var rate = 1 / seconds;
        var rounded = Math.Round(rate, digits: 1);
        return Math.Abs(rounded - rate) <= SinglePrecision * rate ? rounded : rate;
    }

    /// <summary>Gives the channel its breaks, and its rate if it has none. Contradictions become warnings.</summary>
    public Channel Apply(Channel channel)
    {
        if (channel.RateHz is not { } stated)
        {
            return Timed(channel);
        }
        var warnings = channel.Assumptions.ToList();
        if (unevenness is not null)
        {
            warnings.Add($"{unevenness}; the stated rate was used");
        }
        if (rateHz is { } implied && Math.Abs(implied / stated - 1) > Agreement)
        {
            var used = Invariant($"{stated:0.###} Hz from {channel.RateSource} was used");
            warnings.Add(Invariant($"two rates: {implied:0.###} Hz follows from {source}, but {used}"));
        }
        return channel with { Assumptions = warnings, Breaks = BreaksOf(channel) };
    }

    // With no rate to lean on, the times must be even throughout.
    private Channel Timed(Channel channel)
    {
        if (unevenness is not null)
        {
            throw new InputException($"{unevenness}{Advice}");
        }
        if (breaks.Length > 0)
        {
            throw new InputException($"{source}, value {breaks[0] + 1}: time jumps, but must be evenly spaced{Advice}");
        }
        return channel with { RateHz = rateHz, RateSource = source };
    }

    // Spike2 can write one time more or fewer than it has values.
    private int[] BreaksOf(Channel channel) =>
        Math.Abs(length - channel.Length) <= 1 ? Array.FindAll(breaks, at => at < channel.Length) : [];

    private static int[] BreaksIn(double[] times)
    {
        const int StepsSampled = 1000;
        var steps = Enumerable.Range(1, Math.Clamp(times.Length - 1, 0, StepsSampled));
        var usual = steps.Select(i => times[i] - times[i - 1]).Where(step => step > 0).Median();
        var found = new List<int>();
        for (var i = 1; i < times.Length; i++)
        {
            var step = times[i] - times[i - 1];
            if (step < 0 || step > GapInSteps * usual)
            {
                found.Add(i);
            }
        }
        return found.Count > times.Length / ShortestMeanStretch ? [] : [.. found];
    }
}
