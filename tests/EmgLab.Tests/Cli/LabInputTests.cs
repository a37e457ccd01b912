using System.Text.Json;
using System.Text.Json.Nodes;

namespace EmgLab.Tests;

/// <summary>The cases in fixtures/inputs, each through <c>inspect</c> in a new process.</summary>
public class LabInputTests : Workspace
{
    private static readonly JsonObject Cases = JsonNode
        .Parse(File.ReadAllText(Fixture("inputs/expected.json")))!
        .AsObject();

    public static TheoryData<string> Names => [.. Cases.Select(one => one.Key)];

    [Theory, MemberData(nameof(Names))]
    public void A_case_is_read_right_or_the_user_is_told(string name)
    {
        var path = (string)Cases[name]!["path"]!;
        var flags = Cases[name]!["flags"].Deserialize<string[]>()!;
        var (exit, output, errors) = Try(["inspect", Fixture($"inputs/{path}"), "--json", .. flags]);
        Assert.True(exit is 0 or 2, errors);

        var rows = exit == 0 ? JsonNode.Parse(output)!.AsArray() : [];
        if (Cases[name]!["expected"] is JsonObject expected && IsRight(rows, expected))
        {
            return;
        }
        var pattern = (string?)Cases[name]!["orSay"];
        Assert.True(pattern is not null, $"Misread or refused:\n{errors}{output}");

        // The case's own name must not count as telling.
        var said = errors.Replace(Fixture("inputs/"), "").Replace(path, "FILE").ReplaceLineEndings(" ");
        var warnings = rows.SelectMany(row => row!["warnings"].Deserialize<string[]>()!);
        Assert.Matches(pattern, string.Join(' ', [said, .. warnings]));
    }

    private static bool IsRight(JsonArray rows, JsonObject expected)
    {
        bool HoldsForEachRow(string field, JsonNode? wanted) =>
            rows.Index()
                .All(row => IsSame(field, row.Item![field], wanted is JsonArray each ? each[row.Index] : wanted));

        var fields = expected.Where(field => field.Key != "recordings");
        return rows.Count == (int)expected["recordings"]! && fields.All(f => HoldsForEachRow(f.Key, f.Value));
    }

    private static bool IsSame(string field, JsonNode? found, JsonNode? wanted)
    {
        if (found?.GetValueKind() != JsonValueKind.Number)
        {
            return JsonNode.DeepEquals(found, wanted);
        }
        var tolerance = field switch
        {
            "rmsMicrovolts" => 2e-3,
            "samplingRateHz" => 1e-5,
            _ => 0,
        };
        var right = (double)wanted!;
        return Math.Abs((double)found - right) <= tolerance * Math.Abs(right);
    }
}
