namespace FleetPartition.Benchmarks.Tables;

/// <summary>Prints Markdown.</summary>
internal static class Table
{
    public static void Begin(string title, params string[] columns)
    {
        Console.WriteLine($"\n## {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double milliseconds) =>
        milliseconds >= 1000 ? $"{Round(milliseconds / 1000)} s" : $"{Round(milliseconds)} ms";

    public static string Times(double ratio) => $"{Round(ratio)} ×";

    public static string Bytes(double bytes) => $"{Round(bytes / 1e6)} MB";

    private static string Round(double value) =>
        value >= 10 ? $"{value:F0}"
        : value >= 1 ? $"{value:F1}"
        : $"{value:G2}";
}
