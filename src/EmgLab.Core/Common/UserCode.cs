using System.Reflection;

namespace EmgLab;

/// <summary>Keeps cached folds from outliving an edit to a researcher's own model or features.</summary>
internal static class UserCode
{
    private static readonly string[] Ours = ["EmgLab.Core", "EmgLab.Networks", "EmgLab.Papers"];

    public static bool Defines(Type type) => !Ours.Contains(type.Assembly.GetName().Name);

    /// <summary>Empty for our types; otherwise changes with the compiled code and the object's plain fields.</summary>
    public static string Stamp(object instance)
    {
        var type = instance.GetType();
        if (!Defines(type))
            return "";
        var settings = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Select(field => field.GetValue(instance))
            .OfType<IConvertible>()
            .Select(value => Invariant($"{value}"));
        return $" {type.Module.ModuleVersionId} {string.Join(' ', settings)}";
    }
}
