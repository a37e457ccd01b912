namespace EmgLab;

/// <summary>MATLAB files: the version decides the parser, and the variables then decide the dialect.</summary>
internal static class MatReader
{
    /// <summary>Each answers null for a file that is not its device's.</summary>
    private static readonly Func<VariableSet, FileContents?>[] Dialects =
    [
        LabChartMat.Read,
        LabChartBlocksMat.Read,
        BiopacMat.Read,
        Spike2Mat.Read,
        OtBioelettronicaMat.Read,
    ];

    public static FileContents Read(SourceFile file, ReadOptions options)
    {
        var start = file.ReadStart(Mat5Parser.HeaderBytes);
        if (start.AsSpan().StartsWith("MATLAB 7.3"u8) || Mat5Parser.IsHdf5(start))
        {
            var variables = Mat73Parser.Parse(file);
            return FromDevice(variables) ?? VariableReader.Read("MAT v7.3", variables, options);
        }
        if (Mat5Parser.Recognises(start))
        {
            var variables = Mat5Parser.Parse(file);
            return FromDevice(variables) ?? VariableReader.Read("MAT", variables, options);
        }

        // Some devices write v4. So does PhysioNet, whose files hold counts that only their WFDB header explains.
        var export = Mat4Parser.Recognises(start) ? FromDevice(Mat4Parser.Parse(file)) : null;
        return export
            ?? throw new InputException(
                "it is not a MATLAB v5 to v7.3 file (v4 is not supported, but for devices' exports); "
                    + "save it with save(..., '-v7')"
            );
    }

    private static FileContents? FromDevice(VariableSet variables) =>
        Dialects.Select(read => read(variables)).FirstOrDefault(contents => contents is not null);
}
