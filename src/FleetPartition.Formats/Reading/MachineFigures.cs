namespace FleetPartition.Formats.Reading;

/// <summary>A number as a file gives it, and its unit or nothing.</summary>
internal readonly record struct Figure(double? Number, string Unit);

/// <summary>Reads the figures of a robot that routes need.</summary>
/// <remarks>
/// A figure that cannot be read becomes NaN, which Core refuses once routes are asked for. A file with a "speed" of
/// "fast" can thus still be divided.
/// </remarks>
internal static class MachineFigures
{
    private const string Lengths = "the robots' swaths and speeds";

    private static readonly string[] Swath = ["swath"];
    private static readonly string[] Speed = ["speed"];
    private static readonly string[] TurnTime = ["turn_time", "turntime"];
    private static readonly string[] Endurance = ["endurance"];

    /// <summary>A shapefile cuts names to ten letters.</summary>
    private static readonly string[] ServiceTime = ["service_time", "servicetime", "service_ti"];

    public static string[][] Names => [Swath, Speed, TurnTime, Endurance, ServiceTime];

    /// <summary>The robot with the figures that <paramref name="figure"/> finds under each list of names.</summary>
    public static Robot WithMachine(this Robot robot, MapContents map, Func<string[], Figure?> figure) =>
        robot with
        {
            Swath = Measure(map, figure(Swath), Units.Length),
            Speed = Measure(map, figure(Speed), Units.Speed),
            TurnTime = Measure(map, figure(TurnTime), Units.Time),
            Endurance = Measure(map, figure(Endurance), Units.Time),
            ServiceTime = Measure(map, figure(ServiceTime), Units.Time),
        };

    private static double? Measure(MapContents map, Figure? given, Units units)
    {
        if (given is not var (number, unit))
            return null;
        if (units.HasLength)
            map.NoteOnce(unit == "" ? map.Unit.NoticeOfBare(Lengths) : map.Unit.NoticeOfMeasured(Lengths));
        var size = unit == "" ? 1 : units.SizeOf(unit) / (units.HasLength ? map.Unit.Metres : 1);
        return number * size ?? double.NaN;
    }
}
