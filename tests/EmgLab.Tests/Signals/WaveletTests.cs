namespace EmgLab.Tests;

public class WaveletTests
{
    [Theory, InlineData("coif5"), InlineData("coif1"), InlineData("db1"), InlineData("db4"), InlineData("sym8")]
    public void Wavelets_equal_PyWavelets(string name) =>
        Close(Reference(name), Wavelet.Named(name).Decompose(ReferenceSignal, levels: 4).SelectMany(band => band));
}
