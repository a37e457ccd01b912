namespace EmgLab;

internal static class Units
{
    /// <summary>Microvolts in one <paramref name="unit"/>, or null when it is not a voltage. <c>MV</c> means millivolts.</summary>
    public static double? Microvolts(string unit)
    {
        // Micro sign, Greek mu and its capital, and the sign's UTF-8 bytes read as a legacy code page.
        var plain = unit.Trim()
            .Replace("Âµ", "u", StringComparison.Ordinal)
            .Replace('µ', 'u')
            .Replace('μ', 'u')
            .Replace('Μ', 'u');
        return plain.ToLowerInvariant() switch
        {
            "nv" or "nanovolt" or "nanovolts" => 1e-3,
            "uv" or "microv" or "microvolt" or "microvolts" => 1,
            "mv" or "millivolt" or "millivolts" => 1e3,
            "v" or "volt" or "volts" => 1e6,
            _ => null,
        };
    }
}
