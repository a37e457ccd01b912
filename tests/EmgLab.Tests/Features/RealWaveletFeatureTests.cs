namespace EmgLab.Tests;

public class RealWaveletFeatureTests
{
    private const int RecordingColumn = 0;
    private const int WindowColumn = 1;
    private const int FirstFeatureColumn = 4;

    [SkippableFact]
    public void Wavelet_features_equal_SciPy_and_PyWavelets()
    {
        var rows = RealReference("wavelet-features.csv");
        var filtered = Cohort.Open(RealData("n2001")).Filter(Butterworth.BandStop(49, 51, order: 3));
        var windows = filtered.Windows(1).ToLookup(w => w.Recording.Name);
        Window WindowOf(string[] row) => windows[row[RecordingColumn]].ElementAt((int)Number(row[WindowColumn]));

        var ours = new WaveletFeatures().Extract([.. rows.Select(WindowOf)]);
        Assert.Equal(4147, ours.Length);
        foreach (var (row, features) in rows.Zip(ours))
        {
            var errors = row[FirstFeatureColumn..].Zip(features, (cell, value) => Math.Abs(value / Number(cell) - 1));
            Assert.InRange(errors.Max(), 0, 1e-4);
        }
    }
}
