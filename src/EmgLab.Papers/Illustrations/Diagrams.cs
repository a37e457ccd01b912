namespace EmgLab.Papers;

/// <summary>Figures and tables that explain a method.</summary>
public static class Diagrams
{
    /// <summary>The top of a fitted C4.5 tree; deeper branches are summed up by their number of leaves.</summary>
    public static Exhibit Tree(TrainedModel trained, int depth = 3)
    {
        if (trained is not FeatureModel.Trained { Fitted: DecisionTree tree } model)
            throw new InputException("This needs a trained C4.5 model.");
        var (labels, x, y, tips) = (new List<Label>(), new List<double>(), new List<double>(), 0);
        double Place(TreeNode node, int level)
        {
            if (node is not { Below: { } below, Above: { } above } || level == depth)
            {
                var (majority, leaves) = (Array.IndexOf(node.Counts, node.Counts.Max()), node.Leaves().Count());
                labels.Add(
                    new(
                        tips,
                        -level,
                        $"{Panels.Title(trained.Classes[majority])}\n{node.Counts.Max()} of {node.Counts.Sum()}{(leaves > 1 ? $"\n{leaves} leaves" : "")}",
                        Boxed: true
                    )
                );
                return tips++;
            }
            var (left, right) = (Place(below, level + 1), Place(above, level + 1));
            var middle = (left + right) / 2;
            x.AddRange([left, middle, right, double.NaN]);
            y.AddRange([-level - 1, -level, -level - 1, double.NaN]);
            labels.Add(
                new(
                    middle,
                    -level,
                    Invariant($"{model.Features.Names[node.Feature]} ≤ {node.Threshold:G4}"),
                    Boxed: true
                )
            );
            return middle;
        }
        Place(tree.Root, 0);
        var total = tree.Root.Leaves().Count();
        return new(
            "tree",
            $"The top of the C4.5 tree, which has {total} leaves and {2 * total - 1} nodes. The left branch is 'yes'; counts are training windows.",
            [
                new("", null, null, [new("", Mark.Guide, x, y)])
                {
                    Labels = labels,
                    XRange = [-0.6, tips - 0.4],
                    YRange = [labels.Min(l => l.Y) - 0.5, 0.3],
                },
            ]
        )
        {
            Wide = true,
            Aspect = 0.42,
        };
    }

    /// <summary>Boxes in a row, joined by a line.</summary>
    public static Exhibit Pipeline(params string[] steps) =>
        new(
            "pipeline",
            "The method, from left to right.",
            [
                new("", null, null, [new("", Mark.Guide, [0, steps.Length - 1], [0, 0])])
                {
                    Labels = [.. steps.Select((step, i) => new Label(i, 0, step, Boxed: true))],
                    XRange = [-0.5, steps.Length - 0.5],
                    YRange = [-1, 1],
                },
            ]
        )
        {
            Wide = true,
            Aspect = 0.11,
        };

    /// <summary>The cohort's muscles, and the group that DiVote puts each in.</summary>
    public static Table MuscleGroups(Cohort cohort) =>
        Table.Of(
            "muscle-groups",
            "The muscles of this cohort, as features-PD groups them.",
            ["Muscle", "Group", "Recordings", "Subjects"],
            cohort
                .GroupBy(r => r.Muscle)
                .Select(own =>
                    new object[]
                    {
                        own.Key ?? "not given",
                        Muscles.GroupOf(own.Key) ?? "none",
                        own.Count(),
                        own.DistinctBy(r => r.Person).Count(),
                    }
                )
        );
}
