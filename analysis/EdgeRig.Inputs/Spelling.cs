namespace EdgeRig.Inputs;

/// <summary>Finds the name that a user most likely meant.</summary>
public static class Spelling
{
    /// <summary>The known name nearest to <paramref name="typed"/>, or null when none is known.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string lower = typed.ToLowerInvariant();
        // A name with a part left off or added, such as amplitude_m, is nearer than its edit distance says.
        return known.MinBy(name => IsPartOfOther(lower, name) ? Distance(lower, name) / 4.0 : Distance(lower, name));
    }

    /// <summary>A sentence that names the nearest known name and lists them all.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> known) => known.Count switch
    {
        0 => "Remove it.",
        1 => $"Did you mean {known.First()}?",
        _ => $"Did you mean {Nearest(typed, known)}? Known here: {string.Join(", ", known)}.",
    };

    private static bool IsPartOfOther(string a, string b) =>
        Math.Min(a.TrimStart('-').Length, b.TrimStart('-').Length) >= 4
        && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));

    // Levenshtein distance, with a swap of neighbours as one edit.
    private static int Distance(string a, string b)
    {
        a = a[..Math.Min(a.Length, 200)];
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }
        return cost[a.Length, b.Length];
    }
}
