using System.Runtime.InteropServices;

namespace FleetPartition.Formats;

/// <summary>A file in memory.</summary>
/// <param name="Name">Its name. It is a hint of the format and a label in messages, and is never opened.</param>
/// <param name="Content">Its bytes.</param>
public sealed record NamedFile(string Name, ReadOnlyMemory<byte> Content)
{
    /// <summary>
    /// Opens a file beside this one, such as the .dbf of a shapefile of robots, or returns null if there is none.
    /// Leave it unset for files from strangers.
    /// </summary>
    public Func<string, NamedFile?>? OpenCompanion { get; init; }

    /// <summary>The folders that it was in within an archive.</summary>
    internal IReadOnlyList<string> Folders { get; init; } = [];

    /// <summary>The name without folders, whichever system wrote it.</summary>
    internal string BaseName => BaseNameOf(Name);

    internal string Extension => Path.GetExtension(BaseName).ToLowerInvariant();

    internal MemoryStream OpenRead() =>
        MemoryMarshal.TryGetArray(Content, out var bytes) && bytes.Array is not null
            ? new(bytes.Array, bytes.Offset, bytes.Count, writable: false)
            : new(Content.ToArray(), writable: false);

    internal static string BaseNameOf(string path) => path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
}
