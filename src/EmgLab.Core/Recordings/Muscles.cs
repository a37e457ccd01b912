namespace EmgLab;

/// <summary>Which muscles lie near the trunk (above elbow or knee) and which far from it.</summary>
public static class Muscles
{
    /// <summary>Muscle names, or their leading words, with <c>proximal</c> or <c>distal</c>.</summary>
    public static IReadOnlyDictionary<string, string> Groups { get; } =
        new[]
        {
            "biceps",
            "brachial biceps",
            "brachialis",
            "deltoid",
            "triceps",
            "trapezius",
            "infraspinatus",
            "supraspinatus",
            "pectoralis",
            "vastus",
            "rectus femoris",
            "quadriceps",
            "iliopsoas",
            "gluteus",
            "tensor fasciae latae",
            "adductor longus",
            "adductor magnus",
        }
            .Select(name => (name, "proximal"))
            .Concat(
                new[]
                {
                    "abductor pollicis",
                    "abductor digiti",
                    "abductor hallucis",
                    "first dorsal interosse",
                    "flexor carpi",
                    "extensor carpi",
                    "flexor digitorum",
                    "extensor digitorum",
                    "extensor indicis",
                    "extensor hallucis",
                    "brachioradialis",
                    "pronator",
                    "tibialis",
                    "peroneus",
                    "gastrocnemius",
                    "soleus",
                }.Select(name => (name, "distal"))
            )
            .ToDictionary();

    /// <summary><c>proximal</c>, <c>distal</c>, or null for a muscle that is not in <see cref="Groups"/>.</summary>
    public static string? GroupOf(string? muscle) =>
        muscle is null
            ? null
            : Groups.FirstOrDefault(known => muscle.Contains(known.Key, StringComparison.OrdinalIgnoreCase)).Value;
}
