using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>What the cells of a header row mean. Within each list of names, an earlier one wins.</summary>
internal sealed class RobotColumns
{
    private const string HomePrefix = "home";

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
    private static readonly string[] Prefixes = ["start", "position", "pos", HomePrefix, "gps"];

    private readonly List<string> names;

    public RobotColumns(CsvRow header, Frame frame)
    {
        Header = header;
        names = header.Cells.ConvertAll(Plain);
        SetHomesApart(XNames, YNames);
        SetHomesApart(LongitudeNames, LatitudeNames);
        Id = Find(IdNames);
        Capacity = FeatureRobots
            .CapacityNames.Select(name => Find([name]))
            .FirstOrDefault(column => column is { } found && !IsMass(found));
        Machine = [.. MachineFigures.Names.Select(Find).OfType<int>()];
        var planar = (Find(XNames), Find(YNames));
        var degrees = (Find(LongitudeNames), Find(LatitudeNames));
        InDegrees = degrees != (null, null) && (frame == Frame.Wgs84 || planar == (null, null));
        (X, Y) = InDegrees ? degrees : planar;
        int? HomeColumn(string[] synonyms) => Find([.. synonyms.Select(name => HomePrefix + name)]);
        (HomeX, HomeY) = InDegrees
            ? (HomeColumn(LongitudeNames), HomeColumn(LatitudeNames))
            : (HomeColumn(XNames), HomeColumn(YNames));
    }

    public CsvRow Header { get; }

    public int? Id { get; }

    public int? Capacity { get; private set; }

    public int? X { get; }

    public int? Y { get; }

    public int? HomeX { get; }

    public int? HomeY { get; }

    public bool InDegrees { get; }

    public IEnumerable<int> Used => new[] { Id, Capacity, X, Y, HomeX, HomeY }.OfType<int>();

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

    /// <summary>Columns such as "home x" are the start, unless the table has another position of the same kind.</summary>
    private void SetHomesApart(string[] xNames, string[] yNames)
    {
        var positions = Enumerable
            .Range(0, names.Count)
            .Where(column => xNames.Contains(names[column]) || yNames.Contains(names[column]));
        var isHome = positions.ToLookup(column =>
            Letters(Header[column]).StartsWith(HomePrefix, StringComparison.Ordinal)
        );
        bool AreWhole(IEnumerable<int> columns) =>
            columns.Any(column => xNames.Contains(names[column]))
            && columns.Any(column => yNames.Contains(names[column]));
        if (!AreWhole(isHome[true]) || !AreWhole(isHome[false]))
            return;
        foreach (var column in isHome[true])
            names[column] = HomePrefix + names[column];
    }

    private static string Letters(string name) =>
        string.Concat(name.TakeWhile(sign => sign is not ('(' or '[')).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private bool IsMass(int column) =>
        names[column] == "weight" && Units.Mass.SizeOf(Units.InBrackets(Header[column])) is not null;

    /// <summary>"Start X (m)" is "x".</summary>
    private static string Plain(string name)
    {
        var plain = Letters(name);
        return Array.Find(Prefixes, prefix => plain.StartsWith(prefix, StringComparison.Ordinal)) is { } found
            ? plain[found.Length..]
            : plain;
    }
}
