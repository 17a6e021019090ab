namespace FleetPartition.Formats.Reading;

/// <summary>A number as a file gives it, and its unit or nothing.</summary>
internal readonly record struct Figure(double? Number, string Unit);

/// <summary>Reads the figures of a robot that routes need, and its most area.</summary>
/// <remarks>
/// A figure that cannot be read becomes NaN, which Core refuses once it is needed. A file with a "speed" of
/// "fast" can thus still be divided.
/// </remarks>
internal static class MachineFigures
{
    private static readonly string[] Swath = ["swath"];
    private static readonly string[] Speed = ["speed"];
    private static readonly string[] TurnTime = ["turn_time", "turntime"];
    private static readonly string[] Endurance = ["endurance"];
    private static readonly string[] MaxArea = ["max_area", "maxarea", "max area", "max-area"];

    /// <summary>A shapefile cuts names to ten letters.</summary>
    private static readonly string[] ServiceTime = ["service_time", "servicetime", "service_ti"];

    public static string[][] Names => [Swath, Speed, TurnTime, Endurance, ServiceTime, MaxArea];

    public static bool IsForRoutesOnly(string[] names) => names != MaxArea;

    /// <summary>The robot with the figures that <paramref name="figure"/> finds under each list of names.</summary>
    public static Robot WithMachine(this Robot robot, MapContents map, Func<string[], Figure?> figure) =>
        robot with
        {
            Swath = Measure(map, figure(Swath), Units.Length),
            Speed = Measure(map, figure(Speed), Units.Speed),
            TurnTime = Measure(map, figure(TurnTime), Units.Time),
            Endurance = Measure(map, figure(Endurance), Units.Time),
            ServiceTime = Measure(map, figure(ServiceTime), Units.Time),
            MaxArea = Measure(map, figure(MaxArea), Units.Area),
        };

    private static double? Measure(MapContents map, Figure? given, Units units)
    {
        if (given is not var (number, unit))
            return null;
        var figures = units == Units.Area ? "the robots' max_area" : "the robots' swaths and speeds";
        if (units.HasLength)
            map.NoteOnce(unit == "" ? map.Unit.NoticeOfBare(figures) : map.Unit.NoticeOfMeasured(figures));
        var size = unit == "" ? 1 : units.SizeOf(unit, units.HasLength ? map.Unit : MapUnit.Metre);
        return number * size ?? double.NaN;
    }
}
