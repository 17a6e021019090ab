namespace FleetPartition.Core;
internal static class Knob
{
    private static readonly string[] All = (Environment.GetEnvironmentVariable("KNOBS") ?? "").Split(',');
    public static bool On(string name) => All.Contains(name);
    public static double Value(string name, double usual) => All.FirstOrDefault(k => k.StartsWith(name + "=", StringComparison.Ordinal)) is { } k ? double.Parse(k[(name.Length + 1)..], System.Globalization.CultureInfo.InvariantCulture) : usual;
}
