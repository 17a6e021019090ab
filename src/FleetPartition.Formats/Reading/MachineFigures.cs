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
    /// <summary>A shapefile cuts names to so many letters.</summary>
    private const int LongestShapefileName = 10;

    private static readonly Dictionary<MachineFigure, string[]> NamesOf = MachineFigure.All.ToDictionary(
        figure => figure,
        figure => Spellings(figure.Name)
    );

    /// <summary>For each figure, the names under which a file may give it.</summary>
    public static string[][] Names { get; } = [.. MachineFigure.All.Select(figure => NamesOf[figure])];

    public static bool IsForRoutesOnly(string[] names) =>
        NamesOf.Any(each => each.Value == names && each.Key.IsForRoutes);

    /// <summary>The robot with the figures that <paramref name="find"/> finds under each list of names.</summary>
    public static Robot WithMachine(this Robot robot, MapContents map, Func<string[], Figure?> find) =>
        MachineFigure.All.Aggregate(robot, (known, figure) =>
            figure.Set(known, Measure(map, find(NamesOf[figure]), UnitsOf(figure)))
        );

    private static string[] Spellings(string name)
    {
        string[] joints = ["_", "", " ", "-"];
        var cut = name[..Math.Min(name.Length, LongestShapefileName)];
        return [.. joints.Select(joint => name.Replace("_", joint)).Append(cut).Distinct()];
    }

    private static Units UnitsOf(MachineFigure figure) =>
        figure.Quantity switch
        {
            Quantity.Length => Units.Length,
            Quantity.Area => Units.Area,
            Quantity.Speed => Units.Speed,
            _ => Units.Time,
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
