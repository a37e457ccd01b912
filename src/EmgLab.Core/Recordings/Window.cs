namespace EmgLab;

/// <summary>A view of part of a recording; never a copy.</summary>
public readonly record struct Window(Recording Recording, int Start, int Length)
{
    public ReadOnlySpan<float> Samples => Recording.Samples.Slice(Start, Length);

    /// <summary>Whether the file marked any sample in this stretch as invalid.</summary>
    public bool HasInvalidSample
    {
        get
        {
            var invalid = Recording.Signal.Quality.Invalid;
            var next = Array.BinarySearch(invalid, SourceStart);
            return next >= 0 || (~next < invalid.Length && invalid[~next] < SourceEnd);
        }
    }

    /// <summary>The position in the file's own samples, whatever the recording was resampled to.</summary>
    internal int SourceStart => InSource(Start);

    internal int SourceEnd => InSource(Start + Length);

    internal Diagnosis Label =>
        Recording.Diagnosis
        ?? throw new InputException(
            $"{Recording.Id} has no diagnosis. Give it one in a cohort sheet, or leave it out."
        );

    public override string ToString() => Invariant($"{Recording.Id}[{Start}..{Start + Length}]");

    private int InSource(int position) =>
        (int)Math.Round(position * Recording.Signal.Source.RateHz / Recording.SamplingRateHz);
}
