namespace EmgLab;

/// <summary>The periodic window applied to each frame of a spectrogram.</summary>
public enum Taper
{
    /// <summary>A raised cosine that falls to 0, so that little power leaks to distant frequencies.</summary>
    Hann,

    /// <summary>A raised cosine that falls to 0.08, so that less power leaks to the nearest frequencies.</summary>
    Hamming,
}
