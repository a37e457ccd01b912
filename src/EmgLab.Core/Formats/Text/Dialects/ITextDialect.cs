namespace EmgLab;

/// <summary>The text export of one device. A new one is also listed in <see cref="TextSignalReader"/>.</summary>
internal interface ITextDialect
{
    /// <summary>Whether a file that opens with these lines is such an export.</summary>
    bool Recognises(IReadOnlyList<string> lines);

    /// <summary>Reads a recognised file from its start; <paramref name="lines"/> are its first lines.</summary>
    FileContents Read(TextStream text, IReadOnlyList<string> lines, ReadOptions options);
}
