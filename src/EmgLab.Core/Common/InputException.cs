namespace EmgLab;

/// <summary>A file, cohort or setting that cannot be used. The message names it and the cause.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
