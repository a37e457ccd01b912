using System.Text.Json.Serialization;

namespace EmgLab;

/// <summary>A change to a whole signal that a saved model can replay: a filter or a resampling.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "step")]
[JsonDerivedType(typeof(Butterworth), "butterworth")]
[JsonDerivedType(typeof(Resampling), "resample")]
public abstract class ProcessingStep
{
    private protected ProcessingStep() { }

    public abstract float[] Apply(ReadOnlySpan<float> samples, double samplingRateHz);

    /// <summary>The rate and length of the result. Throws when the step cannot work on such a signal.</summary>
    internal abstract (double RateHz, int Length) Shape(double rateHz, int length);

    internal virtual Recording ApplyTo(Recording recording)
    {
        try
        {
            return recording with { Signal = new(recording.Signal, this) };
        }
        catch (InputException error)
        {
            throw new InputException($"{recording.Id}: {error.Message}", error);
        }
    }
}
