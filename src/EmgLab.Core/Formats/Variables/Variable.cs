namespace EmgLab;

/// <summary>A named value in a MAT or NumPy file. The items of a cell array have no name.</summary>
internal abstract record Variable(string Name);

/// <summary>A character array, as its rows without their padding.</summary>
internal sealed record TextArray(string Name, IReadOnlyList<string> Rows) : Variable(Name);

internal sealed record CellArray(string Name, IReadOnlyList<Variable> Items) : Variable(Name);

/// <summary>A plain struct has one element.</summary>
internal sealed record StructArray(string Name, IReadOnlyList<VariableSet> Elements) : Variable(Name);

/// <summary>A variable that cannot hold a signal. Its kind follows the word "is": "a sparse array".</summary>
internal sealed record OtherVariable(string Name, string Kind) : Variable(Name);
