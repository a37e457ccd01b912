namespace EmgLab.Tests;

public class MethodPicturesTests
{
    [Fact]
    public void The_layers_of_ALSNet_see_11_27_and_45_samples()
    {
        var windows = Noise(rateHz: 1000, length: 1000).Windows(1);
        var panel = MethodPictures.ReceptiveFields(windows, (11, 1), (9, 2), (7, 3)).Panels[0];
        Assert.Equal([11, 27, 45], panel.Series.Skip(1).Select(line => line.X[1] - line.X[0]));
    }

    [Fact]
    public void The_spectrum_shows_a_notch_where_the_filter_has_one_and_nowhere_else()
    {
        var cohort = Noise(rateHz: 1024, length: 20_000);
        var filtered = cohort.Filter(Butterworth.BandStop(45, 55, order: 3));
        var spectra = MethodPictures.BeforeAndAfter(cohort[0], filtered[0]).Panels[1].Series;
        double DropAt(double hz) =>
            spectra[0].Y[spectra[0].X.ToList().IndexOf(hz)] - spectra[1].Y[spectra[1].X.ToList().IndexOf(hz)];
        Assert.InRange(DropAt(50), 20, 200);
        Assert.InRange(DropAt(120), -0.1, 0.1);
    }
}
