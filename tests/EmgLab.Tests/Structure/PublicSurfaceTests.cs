using System.Reflection;
using System.Runtime.CompilerServices;

namespace EmgLab.Tests;

public class PublicSurfaceTests
{
    [Theory, InlineData(typeof(Cohort)), InlineData(typeof(AlsNet))]
    public void The_papers_see_no_internals(Type inLibrary) =>
        Assert.DoesNotContain(inLibrary.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>(), friend =>
            friend.AssemblyName == typeof(Recipe).Assembly.GetName().Name
        );

    [Theory, InlineData("Core"), InlineData("Networks"), InlineData("Papers"), InlineData("Figures")]
    public void The_doc_comments_lie_beside_the_assemblies_that_notebooks_load(string project)
    {
        var path = Path.Combine(Checkout, ".build", "bin", "EmgLab.Cli", "release", $"EmgLab.{project}.xml");
        Assert.Contains("<summary>", File.ReadAllText(path));
    }

    // The public API analyzer reads C# only.
    [Fact]
    public void The_FSharp_library_has_the_declared_public_surface()
    {
        var declared = File.ReadAllLines(Path.Combine(Checkout, "src", "EmgLab.Figures", "PublicAPI.txt"));
        var found = typeof(ResultFigures).Assembly.GetExportedTypes().SelectMany(OwnMembers).Select(Describe).ToList();
        var gone = declared.Except(found).Select(line => $"gone: {line}");
        var added = found.Except(declared).Select(line => $"new: {line}");
        var differences = string.Join('\n', gone.Concat(added));
        Assert.True(differences.Length == 0, differences);
    }

    private static IEnumerable<MemberInfo> OwnMembers(Type type) =>
        type.GetMembers().Where(member => member.DeclaringType == type);

    private static string Describe(MemberInfo member)
    {
        var name = $"{member.DeclaringType}.{member.Name}";
        if (member is not MethodInfo method)
        {
            return name;
        }
        return $"{name}({string.Join(", ", method.GetParameters().Select(Describe))}) -> {method.ReturnType}";
    }

    private static string Describe(ParameterInfo parameter)
    {
        var declaration = $"{parameter.ParameterType} {parameter.Name}";
        return parameter.HasDefaultValue ? $"{declaration} = {parameter.DefaultValue}" : declaration;
    }
}
