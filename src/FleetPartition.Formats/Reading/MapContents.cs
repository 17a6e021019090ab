namespace FleetPartition.Formats.Reading;

/// <summary>What a reader has found in a file so far.</summary>
internal sealed class MapContents(NamedFile file, int maxVertices)
{
    private long vertices;

    public NamedFile File { get; } = file;

    public List<Shape> Areas { get; } = [];

    public List<Shape> Obstacles { get; } = [];

    public List<Zone> Zones { get; } = [];

    public List<Robot> Robots { get; } = [];

    public List<PreviousRegion> Previous { get; } = [];

    /// <summary>The regions, if the file is an answer. They are among the areas too.</summary>
    public List<PreviousRegion> Regions { get; } = [];

    public List<Notice> Notices { get; } = [];

    /// <summary>The frame that the file or its format states.</summary>
    public Frame? Frame { get; set; }

    /// <summary>The coordinate system that the file names, geographic or projected.</summary>
    public string? Crs { get; private set; }

    /// <summary>Whether the format has no frame to fall back on, as GeoJSON has, when the file names none.</summary>
    public bool HasNoDefaultFrame { get; set; }

    public MapGrid? Grid { get; set; }

    /// <summary>
    /// For an occupancy map, whose ground depends on where the robots start: makes the areas from the starts.
    /// </summary>
    public Func<IReadOnlyList<Position>, IEnumerable<Shape>>? AreasRoundStarts { get; set; }

    public IEnumerable<Position> Outlines => Areas.SelectMany(area => area.Shell);

    public void Note(string code, string message) => Notices.Add(new() { Code = code, Message = message });

    public void NameCrs(string crs)
    {
        if (crs.Length > Limits.CrsLength)
            throw File.TooLarge("characters in the name of its coordinate system", Limits.CrsLength);
        if (
            Crs is not null
            && Crs != crs
            && CrsNames.Title(Crs) != CrsNames.Title(crs)
            && !(CrsNames.IsGeographic(Crs) && CrsNames.IsGeographic(crs))
        )
            throw File.Malformed(
                $"it mixes the coordinate systems {Refusal.Quote(CrsNames.Title(Crs))} and "
                    + $"{Refusal.Quote(CrsNames.Title(crs))}."
            );
        Crs ??= crs;
    }

    /// <summary>Call before making vertices, so that the limit holds before the memory is spent.</summary>
    public void CountVertices(long count)
    {
        vertices += count;
        if (vertices > maxVertices)
            throw File.TooManyVertices("vertices", maxVertices);
    }
}
