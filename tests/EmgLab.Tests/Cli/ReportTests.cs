namespace EmgLab.Tests;

public class ReportTests : Workspace
{
    private static string Paper => Path.Combine(Checkout, "paper");

    [Fact]
    public void The_check_passes_on_the_checkout_and_fails_when_a_number_is_edited()
    {
        Assert.Contains("agree", Run("report", "--check", "--paper", Paper));

        foreach (var path in Directory.GetFiles(Paper, "*", SearchOption.AllDirectories))
        {
            Write(Path.GetRelativePath(Checkout, path), File.ReadAllBytes(path));
        }
        Write("README.md", File.ReadAllText(Path.Combine(Checkout, "README.md")).Replace("97.74", "99.99"));
        var (exit, _, errors) = Try("report", "--check", "--paper", "paper");
        Assert.Equal(1, exit);
        Assert.EndsWith("README.md", errors.Trim());
    }
}
