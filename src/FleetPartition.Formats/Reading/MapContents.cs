using FleetPartition.Formats.Features;
using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Reading;

/// <summary>What a reader has found so far in a file, or in one layer of it.</summary>
/// <remarks>The layers of one map share their notices and their limits.</remarks>
internal sealed class MapContents
{
    private readonly Tally tally;
    private MapUnit? unit;

    public MapContents(NamedFile file, ReadRequest request)
        : this(file, request, new()) { }

    private MapContents(NamedFile file, ReadRequest request, Tally tally)
    {
        File = file;
        Request = request;
        Name = Path.GetFileNameWithoutExtension(file.BaseName);
        this.tally = tally;
    }

    public NamedFile File { get; }

    public ReadRequest Request { get; }

    /// <summary>The name of the table, or of the file without its extension.</summary>
    public string Name { get; private init; }

    /// <summary>Its name and the folders that set it apart from the other layers. The only layer has none.</summary>
    public IReadOnlyList<string> LayerPath { get; set; } = [];

    /// <summary>What the format holds as geometry with attributes, until it is sorted into the lists below.</summary>
    public List<Feature> Features { get; } = [];

    public List<Shape> Areas { get; } = [];

    public List<Parcel> Parcels { get; } = [];

    public List<Shape> Obstacles { get; } = [];

    public List<Zone> Zones { get; } = [];

    public List<Track> Tracks { get; } = [];

    public List<Robot> Robots { get; } = [];

    public List<PreviousRegion> Previous { get; } = [];

    /// <summary>The regions, if the file is an answer. They are among the areas too.</summary>
    public List<PreviousRegion> Regions { get; } = [];

    public List<Notice> Notices => tally.Notices;

    /// <summary>The frame that the file or its format states.</summary>
    public Frame? Frame { get; set; }

    /// <summary>The coordinate system that the file names, geographic or projected.</summary>
    public string? Crs { get; private set; }

    /// <summary>Whether the format has no frame to fall back on, as GeoJSON has, when the file names none.</summary>
    public bool HasNoDefaultFrame { get; set; }

    /// <summary>Whether a feature with an id and no geometry is a robot in this format.</summary>
    public bool HasUnplacedRobots { get; set; }

    /// <summary>The frame that was decided on, once the notices about it are written.</summary>
    public Frame? DecidedFrame { get; set; }

    public bool HasCorridors { get; set; }

    public bool PointsAreRobots { get; set; } = true;

    /// <summary>Whether it is text that does not say what its code page is.</summary>
    public bool HasGuessedLetters { get; set; }

    public bool HasLines { get; private set; }

    /// <summary>Whether one of the map's layers is named as a fleet.</summary>
    public bool HasFleetLayer { get; set; }

    public MapGrid? Grid { get; set; }

    /// <summary>
    /// For an occupancy map, whose ground depends on where the robots start: makes the areas from the starts.
    /// </summary>
    public Func<IReadOnlyList<Position>, IEnumerable<Shape>>? AreasRoundStarts { get; set; }

    /// <summary>The points of the ground, or of all features while they are not sorted.</summary>
    public IEnumerable<Position> Outlines =>
        Areas.Count > 0 ? Areas.SelectMany(area => area.Shell) : Features.SelectMany(feature => feature.Positions);

    /// <summary>Whether its format is one that fills the lists itself, and has no features.</summary>
    public bool IsWholeMap => Areas.Count + Obstacles.Count + Robots.Count > 0 || AreasRoundStarts is not null;

    public bool SeemsInDegrees => FrameRules.Foresee(this) == Core.Frame.Wgs84;

    public MapUnit Unit
    {
        get
        {
            unit ??= Request.MapUnit
                ?? MapUnit.Of(FrameRules.Foresee(this), new() { Crs = Crs, Grid = Grid }, Outlines);
            return unit;
        }
    }

    /// <summary>Whether the name of a folder or a layer says obstacle. Each of its features asks.</summary>
    public bool IsObstacleFolder(string name)
    {
        if (!tally.ObstacleFolders.ContainsKey(name))
            tally.ObstacleFolders.Add(name, Vocabulary.NamesObstacle(name));
        return tally.ObstacleFolders[name];
    }

    /// <summary>Another file of the same map.</summary>
    public MapContents Layer(NamedFile file) => new(file, Request, tally);

    /// <summary>A table or a sheet of this file.</summary>
    public MapContents Table(string name, IReadOnlyList<string> path) =>
        new(File, Request, tally) { Name = name, LayerPath = path };

    /// <summary>The feature, as one of this layer.</summary>
    public Feature Own(Feature feature)
    {
        feature.Layer = this;
        return feature;
    }

    public void Add(Feature feature)
    {
        Request.Cancellation.ThrowIfCancellationRequested();
        tally.Features++;
        if (tally.Features > Limits.Features(Request.MaxVertices))
            throw File.TooLarge("features", Limits.Features(Request.MaxVertices));
        HasLines |= feature.Lines.Count > 0;
        Features.Add(Own(feature));
    }

    public void Note(string code, string message) => Notices.Add(new() { Code = code, Message = message });

    public void NoteOnce(Notice? notice)
    {
        if (notice is not null && !Notices.Exists(earlier => earlier.Message == notice.Message))
            Notices.Add(notice);
    }

    public void NameCrs(string crs)
    {
        if (crs.Length > Limits.CrsLength)
            throw File.TooLarge("characters in the name of its coordinate system", Limits.CrsLength);
        if (Crs is not null && tally.Names.Add((Crs, crs)) && !AreAlike(Crs, crs))
            throw File.Malformed(
                $"it mixes the coordinate systems {Refusal.Quote(CrsNames.Title(Crs))} and "
                    + $"{Refusal.Quote(CrsNames.Title(crs))}."
            );
        Crs ??= crs;
    }

    /// <summary>Call before making vertices, so that the limit holds before the memory is spent.</summary>
    public void CountVertices(long count)
    {
        Request.Cancellation.ThrowIfCancellationRequested();
        tally.Vertices += count;
        if (tally.Vertices > Request.MaxVertices)
            throw File.TooManyVertices("vertices", Request.MaxVertices);
    }

    private static bool AreAlike(string one, string other) =>
        CrsNames.Title(one) == CrsNames.Title(other) || (IsModernDegrees(one) && IsModernDegrees(other));

    private static bool IsModernDegrees(string crs) =>
        CoordinateSystem.Named(crs) is { IsGeographic: true, Datum: { } datum }
        && datum.Ellipsoid.IsLike(Ellipsoid.Wgs84);

    private sealed class Tally
    {
        public long Vertices { get; set; }

        public long Features { get; set; }

        public List<Notice> Notices { get; } = [];

        public Dictionary<string, bool> ObstacleFolders { get; } = [];

        /// <summary>The pairs of coordinate systems that were compared. A file may name one for each feature.</summary>
        public HashSet<(string, string)> Names { get; } = [];
    }
}
