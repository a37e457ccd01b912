using System.Text.RegularExpressions;

namespace EmgLab;

/// <summary>What the names and header comments of public data sets say about a recording.</summary>
internal static partial class Naming
{
    public static readonly ReadOptions MendeleyFormat = new() { RateHz = 32_768, Unit = "uV" };

    public static bool IsN2001(string name) => N2001().IsMatch(name);

    public static bool IsMendeley(string name) => Mendeley().IsMatch(name);

    public static Recording Describe(Recording recording)
    {
        string? Detail(string key) => recording.Details.GetValueOrDefault(key);
        recording = recording with
        {
            Subject = Detail("subject"),
            Diagnosis = FromComment(Detail("diagnosis") ?? Detail("diagnoses")),
            Muscle = Detail("muscle")?.ToLowerInvariant(),
            Level = Detail("level")?.ToLowerInvariant(),
            Age = TryNumber(Detail("age"), out var age) ? age : null,
        };
        if (N2001().Match(recording.Name.ToUpperInvariant()) is { Success: true } n2001)
        {
            var subject = n2001.Groups[1].Value;
            return recording with
            {
                Subject = subject,
                Diagnosis = subject[0] switch
                {
                    'A' => Diagnosis.Als,
                    'M' => Diagnosis.Myopathy,
                    _ => Diagnosis.Normal,
                },
                Muscle = n2001.Groups[2].Value switch
                {
                    "BB" => "biceps brachii",
                    "VM" => "vastus medialis",
                    "VL" => "vastus lateralis",
                    "TA" => "tibialis anterior",
                    "AP" => "abductor pollicis brevis",
                    var code => recording.Muscle ?? code,
                },
            };
        }
        if (Mendeley().Match(recording.Name.ToUpperInvariant()) is not { Success: true } mendeley)
            return recording;
        var (diagnosis, prefix) = mendeley.Groups[3].Value switch
        {
            "HEA" => (Diagnosis.Normal, "Hea"),
            "MYO" => (Diagnosis.Myopathy, "Myo"),
            _ => (Diagnosis.Neuropathy, "Neu"),
        };
        return recording with
        {
            // Subject numbers restart in each class.
            Subject = prefix + mendeley.Groups[1].Value.TrimStart('0').PadLeft(2, '0'),
            Diagnosis = diagnosis,
            Muscle = mendeley.Groups[2].Value == "B" ? "biceps brachii" : "deltoid",
        };
    }

    // Free text counts only when it names exactly one class and denies nothing.
    private static Diagnosis? FromComment(string? comment)
    {
        if (comment is null)
            return null;
        if (comment.Equals("no history of neuromuscular disease", StringComparison.OrdinalIgnoreCase))
            return Diagnosis.Normal;
        if (Diagnosis.Known(comment) is { } exact)
            return exact;
        var words = Word().Matches(comment.ToLowerInvariant()).Select(word => word.Value).ToList();
        if (
            comment.Contains('?')
            || words.Exists(word =>
                word is "no" or "not" or "non" or "without" or "suspected" or "possible" or "excluded" or "ruled"
            )
        )
            return null;
        return words.Select(Diagnosis.Known).OfType<Diagnosis>().Distinct().ToList() is [var only] ? only : null;
    }

    [GeneratedRegex("^N2001([ACM][0-9]{2})([A-Z]{2})[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex N2001();

    [GeneratedRegex(
        @"^EMG\s*_\s*[0-9]+\s*_\s*([0-9]+)\s*_\s*[RL]([DB])\s*_\s*(HEA|MYO|NEU)\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Mendeley();

    [GeneratedRegex("[a-z]+")]
    private static partial Regex Word();
}
