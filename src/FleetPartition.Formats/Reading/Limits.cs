namespace FleetPartition.Formats.Reading;

/// <summary>Bounds on what is read, so that a small file cannot ask for unbounded memory or time.</summary>
internal static class Limits
{
    /// <summary>One file, and all the files that come out of one archive.</summary>
    public const int FileBytes = 64 << 20;

    /// <summary>Ten times what the service takes by default.</summary>
    public const int Vertices = 2_000_000;

    public const int Robots = 100_000;

    /// <summary>An image of about 8,000 cells a side: 400 m square at the usual 5 cm.</summary>
    public const int Pixels = 64_000_000;

    public const int ArchiveEntries = 1_000;

    /// <summary>The longest path that Linux takes.</summary>
    public const int EntryNameLength = 4_096;

    /// <summary>The columns of a table, or the properties of one feature. A spreadsheet has so many.</summary>
    public const int Columns = 16_384;

    public const int Layers = 1_000;

    /// <summary>Notices are stored with a job, and a few show what is wrong.</summary>
    public const int NoticesOfAKind = 5;

    /// <summary>A long definition in WKT has about 2,000.</summary>
    public const int CrsLength = 10_000;

    /// <summary>Real files nest about ten deep; the readers recurse.</summary>
    public const int Depth = 64;

    /// <summary>What any file may have beside its vertices: properties, styles, a mission's items.</summary>
    private const int OtherNodes = 100_000;

    /// <summary>A vertex takes up to five of these, and each costs 12 bytes.</summary>
    public static long JsonValues(int vertices) => 5L * vertices + OtherNodes;

    /// <summary>Each costs some hundreds of bytes, even with no geometry.</summary>
    public static long Features(int vertices) => vertices / 4 + OtherNodes;

    /// <summary>Elements and attributes, which cost over 100 bytes each. A whole ring is usually one element.</summary>
    public static long XmlNodes(int vertices) => vertices / 2 + OtherNodes;
}
