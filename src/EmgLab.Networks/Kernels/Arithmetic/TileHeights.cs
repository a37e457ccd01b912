namespace EmgLab.Networks;

/// <summary>A tile's number of rows as a type, so that the compiler makes a loop for each without a branch.</summary>
internal interface ITileHeight
{
    static abstract bool IsSix { get; }
}

internal readonly struct SixRows : ITileHeight
{
    public static bool IsSix => true;
}

internal readonly struct FourRows : ITileHeight
{
    public static bool IsSix => false;
}
