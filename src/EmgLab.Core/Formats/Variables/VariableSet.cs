namespace EmgLab;

/// <summary>The variables of a file or the fields of a struct, in their order. Names match in any case.</summary>
internal sealed class VariableSet(IReadOnlyList<Variable> all)
{
    public IReadOnlyList<Variable> All => all;

    public Variable? this[string name] =>
        all.FirstOrDefault(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public bool Has(params string[] names) => names.All(name => this[name] is not null);

    /// <summary>A numeric variable that is not empty, also from inside a cell of its own.</summary>
    public NumericArray? Numbers(string name) =>
        this[name] switch
        {
            NumericArray { Count: > 0 } array => array,
            CellArray { Items: [NumericArray { Count: > 0 } array] } => array,
            _ => null,
        };

    public double? Number(string name) => Numbers(name) is { Count: 1 } scalar ? scalar[0] : null;

    /// <summary>The rows of a character array or the strings of a cell array; none for anything else.</summary>
    public IReadOnlyList<string> Strings(string name) => StringsIn(this[name]);

    /// <summary>One of the <see cref="Strings"/>, or null when it is absent or blank.</summary>
    public string? StringAt(string name, int index = 0)
    {
        var text = Strings(name).ElementAtOrDefault(index);
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public static IReadOnlyList<string> StringsIn(Variable? variable) =>
        variable switch
        {
            TextArray text => text.Rows,
            CellArray cell when cell.Items.Any(item => item is TextArray) => [.. cell.Items.Select(FirstRow)],
            _ => [],
        };

    private static string FirstRow(Variable item) => item is TextArray { Rows: [var first, ..] } ? first : "";
}
