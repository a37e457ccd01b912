namespace EmgLab.Tests;

public class WeightDownloadTests : Workspace
{
    private const string Misnamed = "alexnet-00000000.pth";

    [Fact]
    public void Weights_are_downloaded_once_and_checked()
    {
        byte[] bytes = [.. Enumerable.Range(0, 4020).Select(i => (byte)(i % 100))];
        var name = $"alexnet-{Digest.Of(bytes)[..8]}.pth";
        using var server = new LoopbackServer();
        server.Files[name] = bytes;
        server.Files[Misnamed] = bytes;

        Assert.Equal(bytes, File.ReadAllBytes(Weights.Fetch(new(server.Address, name), Folder)));
        Assert.Equal(bytes, File.ReadAllBytes(Weights.Fetch(new(server.Address, name), Folder)));
        Assert.Single(server.Requests);
        Refused(() => Weights.Fetch(new(server.Address, Misnamed), Folder), "weights are missing", "SHA-256");
    }
}
