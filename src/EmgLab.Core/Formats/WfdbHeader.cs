using System.Globalization;
using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>A signal line of a WFDB header. A null gain means uncalibrated.</summary>
internal sealed record WfdbSignal(
    string File,
    int Format,
    int PerFrame,
    long Offset,
    double? Gain,
    int Baseline,
    string? Unit,
    int Initial,
    int? Checksum,
    string? Label
);

/// <summary>A parsed <c>.hea</c> file.</summary>
internal sealed partial record WfdbHeader(
    double? RateHz,
    long? Frames,
    IReadOnlyList<WfdbSignal> Signals,
    Dictionary<string, string> Comments
)
{
    public static WfdbHeader Parse(byte[] bytes)
    {
        var lines = TextDecoding
            .Lines(bytes)
            .Select(line => line.Trim())
            .Where(line => line.Length > 0)
            .ToLookup(line => line[0] == '#');
        var record = Fields(lines[false].FirstOrDefault() ?? throw new InputException("the header is empty"), 6);
        if (record[0].Contains('/'))
            throw new InputException("multi-segment WFDB records are not supported; open the segments' own headers");
        var count = Integer(record.ElementAtOrDefault(1) ?? "", "number of signals");
        Limits.CheckChannels(count);
        if (count < 1)
            throw new InputException("the header lists no signals");

        var signals = lines[false].Skip(1).Take((int)count).Select(Signal).ToList();
        if (signals.Count < count)
            throw new InputException($"the header announces {count} signals but describes {signals.Count}");
        double? rate = null;
        if (record.Length > 2)
            rate =
                TryNumber(record[2].Split('/')[0], out var hz) && hz > 0
                    ? hz
                    : throw new InputException($"{Quote(record[2])} is not a sampling rate");
        var frames = record.Length > 3 ? Integer(record[3], "sample count") : 0;
        if (frames < 0)
            throw new InputException("the sample count is negative");
        return new(rate, frames == 0 ? null : frames, signals, KeyedComments(lines[true]));
    }

    private static WfdbSignal Signal(string line)
    {
        var fields = Fields(line, 9);
        var format = FormatField().Match(fields.ElementAtOrDefault(1) ?? "");
        if (!format.Success)
            throw new InputException($"the signal line {Quote(line)} has no valid format");
        if (fields[0] is "-" or "~" || fields[0].AsSpan().ContainsAny("/\\\0"))
            throw new InputException($"the signal file {Quote(fields[0])} must be a file beside the header");
        long Part(string name, long absent) =>
            format.Groups[name].Success ? Integer(format.Groups[name].Value, name) : absent;
        if (Part("skew", 0) != 0)
            throw new InputException("WFDB skew is not supported");
        int? Field(int index, string what) => fields.Length > index ? (int)Integer(fields[index], what) : null;

        var gain = GainField().Match(fields.ElementAtOrDefault(2) ?? "0");
        if (!gain.Success || !TryNumber(gain.Groups["gain"].Value, out var perUnit))
            throw new InputException($"{Quote(fields[2])} is not a gain");
        var zero = Field(4, "ADC zero") ?? 0;
        return new(
            fields[0],
            (int)Part("format", 0),
            (int)Math.Max(1, Part("frame", 1)),
            Part("offset", 0),
            perUnit == 0 ? null : perUnit,
            gain.Groups["baseline"].Success ? (int)Integer(gain.Groups["baseline"].Value, "baseline") : zero,
            gain.Groups["unit"].Length > 0 ? gain.Groups["unit"].Value : null,
            Field(5, "initial value") ?? zero,
            Field(6, "checksum"),
            fields.ElementAtOrDefault(8)
        );
    }

    // EMGLAB writes "age: 25"; PhysioNet writes "<age>: 44 <sex>: M", several to a line.
    private static Dictionary<string, string> KeyedComments(IEnumerable<string> comments)
    {
        var keyed = new Dictionary<string, string>();
        foreach (var comment in comments.Select(line => line.TrimStart('#').Trim()))
        foreach (Match entry in (comment.StartsWith('<') ? Tagged() : Plain()).Matches(comment))
            if (entry.Groups[2].Value.Trim() is { Length: > 0 } value)
                keyed.TryAdd(entry.Groups[1].Value.Trim().ToLowerInvariant(), value);
        return keyed;
    }

    private static string[] Fields(string line, int most) =>
        line.Split([' ', '\t'], most, StringSplitOptions.RemoveEmptyEntries);

    private static long Integer(string text, string what) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new InputException($"{Quote(text)} is not a valid {what}");

    [GeneratedRegex(@"^(?<format>[0-9]{1,4})(x(?<frame>[0-9]{1,5}))?(:(?<skew>[0-9]+))?(\+(?<offset>[0-9]{1,15}))?$")]
    private static partial Regex FormatField();

    [GeneratedRegex(@"^(?<gain>[^(/]+)(\((?<baseline>[^)]+)\))?(/(?<unit>.*))?$")]
    private static partial Regex GainField();

    [GeneratedRegex(@"<([^<>]{1,40})>:?([^<]*)")]
    private static partial Regex Tagged();

    [GeneratedRegex(@"^([^:]{1,40}):(.*)$")]
    private static partial Regex Plain();
}
