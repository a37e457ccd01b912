namespace EmgLab.Papers;

/// <summary>Figures and tables that explain a method.</summary>
public static class Diagrams
{
    /// <summary>The top of a fitted C4.5 tree; deeper branches are summed up by their number of leaves.</summary>
    /// <exception cref="InputException">The model is not a C4.5 tree.</exception>
    public static Exhibit Tree(TrainedModel trained, int depth = 3)
    {
        var root = DecisionNode.RootOf(trained);
        var caption =
            $"The top of the C4.5 tree, which has {root.Leaves} leaves and {2 * root.Leaves - 1} nodes. "
            + "The left branch is 'yes'; counts are training windows.";
        return new("tree", caption, [TreeDrawing.Of(root, trained.Classes, depth)]) { Wide = true, Aspect = 0.42 };
    }

    /// <summary>Boxes in a row, joined by a line.</summary>
    public static Exhibit Pipeline(params string[] steps)
    {
        var line = new Series("", Mark.Guide, X: [0, steps.Length - 1], Y: [0, 0]);
        var boxes = new Panel("", XLabel: null, YLabel: null, [line])
        {
            Labels = [.. steps.Select((step, place) => new Label(place, 0, step, Boxed: true))],
            XRange = [-0.5, steps.Length - 0.5],
            YRange = [-1, 1],
        };
        return new("pipeline", "The method, from left to right.", [boxes]) { Wide = true, Aspect = 0.11 };
    }

    /// <summary>The cohort's muscles, and the group that DiVote puts each in.</summary>
    public static Table MuscleGroups(Cohort cohort)
    {
        static object[] Row(IGrouping<string?, Recording> muscle) =>
            [
                muscle.Key ?? "not given",
                Muscles.GroupOf(muscle.Key) ?? "none",
                muscle.Count(),
                muscle.DistinctBy(r => r.SubjectOrId()).Count(),
            ];
        return Table.Of(
            "muscle-groups",
            "The muscles of this cohort, as features-PD groups them.",
            ["Muscle", "Group", "Recordings", "Subjects"],
            cohort.GroupBy(r => r.Muscle).Select(Row)
        );
    }
}
