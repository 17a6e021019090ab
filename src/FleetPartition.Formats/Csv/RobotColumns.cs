using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>What the cells of a header row mean. Within each list of names, an earlier one wins.</summary>
internal sealed class RobotColumns
{
    private static readonly string[] IdNames =
    [
        "id",
        "robotid",
        "vehicleid",
        "droneid",
        "robot",
        "robotname",
        "name",
        "label",
        "vehicle",
        "drone",
        "callsign",
    ];
    private static readonly string[] XNames = ["x", "easting", "east", "xm"];
    private static readonly string[] YNames = ["y", "northing", "north", "ym"];
    private static readonly string[] LongitudeNames = ["longitude", "lon", "lng", "long", "londeg", "longitudedeg"];
    private static readonly string[] LatitudeNames = ["latitude", "lat", "latdeg", "latitudedeg"];
    private static readonly string[] Prefixes = ["start", "position", "pos", "home", "gps"];

    private readonly List<string> names;

    public RobotColumns(CsvRow header, Frame frame)
    {
        Header = header;
        names = header.Cells.ConvertAll(Plain);
        Id = Find(IdNames);
        Capacity = FeatureRobots
            .CapacityNames.Select(name => Find([name]))
            .FirstOrDefault(column => column is { } found && !IsMass(found));
        Machine = [.. MachineFigures.Names.Select(Find).OfType<int>()];
        var planar = (Find(XNames), Find(YNames));
        var degrees = (Find(LongitudeNames), Find(LatitudeNames));
        InDegrees = degrees != (null, null) && (frame == Frame.Wgs84 || planar == (null, null));
        (X, Y) = InDegrees ? degrees : planar;
    }

    public CsvRow Header { get; }

    public int? Id { get; }

    public int? Capacity { get; private set; }

    public int? X { get; }

    public int? Y { get; }

    public bool InDegrees { get; }

    public IEnumerable<int> Used => new[] { Id, Capacity, X, Y }.OfType<int>();

    /// <summary>The columns of the figures that routes need.</summary>
    public IReadOnlyList<int> Machine { get; }

    public IEnumerable<string> Ignored =>
        Header.Cells.Where((name, column) => name != "" && !Used.Contains(column) && !Machine.Contains(column));

    public string? Repeated =>
        Used.Where(column => names.LastIndexOf(names[column]) != column)
            .Select(column => Header[column])
            .FirstOrDefault();

    public int? Find(string[] synonyms) =>
        synonyms.Select(name => (int?)names.IndexOf(name)).FirstOrDefault(column => column >= 0);

    /// <summary>
    /// Leaves the capacity column out if it is a weight with a unit of mass, in its cells or beside them.
    /// </summary>
    public void DropMass(IEnumerable<CsvRow> rows)
    {
        var unit = Find(FeatureRobots.WeightUnitNames);
        if (
            Capacity is { } column
            && names[column] == "weight"
            && rows.Any(row =>
                (Units.Mass.SizeOf(Units.Split(row[column]).Unit) ?? Units.Mass.SizeOf(row[unit])) is not null
            )
        )
            Capacity = Find([.. FeatureRobots.CapacityNames.Except(["weight"])]);
    }

    private bool IsMass(int column) =>
        names[column] == "weight" && Units.Mass.SizeOf(Units.InBrackets(Header[column])) is not null;

    /// <summary>"Start X (m)" is "x".</summary>
    private static string Plain(string name)
    {
        var plain = string.Concat(name.TakeWhile(sign => sign is not ('(' or '[')).Where(char.IsLetterOrDigit))
            .ToLowerInvariant();
        return Array.Find(Prefixes, prefix => plain.StartsWith(prefix, StringComparison.Ordinal)) is { } found
            ? plain[found.Length..]
            : plain;
    }
}
