namespace FleetPartition.Formats.Reading;

/// <summary>Reads the figures of a robot that routes need.</summary>
/// <remarks>
/// A figure that cannot be read becomes NaN, which Core refuses once routes are asked for. A file with a "speed" of
/// "fast" can thus still be divided.
/// </remarks>
internal static class MachineFigures
{
    private static readonly string[] Swath = ["swath"];
    private static readonly string[] Speed = ["speed"];
    private static readonly string[] TurnTime = ["turn_time", "turntime"];
    private static readonly string[] Endurance = ["endurance"];

    /// <summary>A shapefile cuts names to ten letters.</summary>
    private static readonly string[] ServiceTime = ["service_time", "servicetime", "service_ti"];

    public static string[][] Names => [Swath, Speed, TurnTime, Endurance, ServiceTime];

    /// <summary>The robot with the figures that <paramref name="figure"/> finds under each list of names.</summary>
    public static Robot WithMachine(this Robot robot, Func<string[], double?> figure) =>
        robot with
        {
            Swath = figure(Swath),
            Speed = figure(Speed),
            TurnTime = figure(TurnTime),
            Endurance = figure(Endurance),
            ServiceTime = figure(ServiceTime),
        };

    public static Robot WithMachine(this Robot robot, Feature feature) =>
        robot.WithMachine(names => feature.First(names) is { } text ? Numbers.Parse(text) ?? double.NaN : null);
}
