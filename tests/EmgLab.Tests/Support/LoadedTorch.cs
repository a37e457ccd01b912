namespace EmgLab.Tests;

/// <summary>Loads Torch before the first test that calls it directly, whichever that is.</summary>
public sealed class LoadedTorch
{
    public LoadedTorch() => Backend.Load();
}

[CollectionDefinition(TorchTests)]
public sealed class TestsOnTorch : ICollectionFixture<LoadedTorch>;
