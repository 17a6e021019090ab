using FleetPartition.Core;
using FleetPartition.Formats;

namespace FleetPartition.Cli.Partitioning;

/// <summary>Brings the files named on the command line into memory.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    public static NamedFile Open(string path)
    {
        if (Directory.Exists(path))
            throw Unreadable(
                path,
                path.TrimEnd('/', '\\').EndsWith(".gdb", StringComparison.OrdinalIgnoreCase)
                    ? "it is an Esri file geodatabase, which is not read. Convert it with QGIS, or with: "
                        + "ogr2ogr map.gpkg FOLDER"
                    : "it is a folder. Name the map's file in it, or give a zip of it."
            );
        try
        {
            using var stream = path == StandardInput ? Console.OpenStandardInput() : File.OpenRead(path);
            return Load(path == StandardInput ? "standard input" : path, stream) with
            {
                OpenCompanion = reference => OpenBeside(path, reference),
            };
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Unreadable(path, "there is no such file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, error.Message);
        }
    }

    /// <summary>Opens a file that a map refers to, by a path from the map's folder.</summary>
    private static NamedFile? OpenBeside(string mapPath, string reference)
    {
        var path = Path.Combine(Path.GetDirectoryName(mapPath) ?? "", reference);
        return File.Exists(path) && path != StandardInput ? Open(path) : null;
    }

    // A pipe has no length, so the limit is held while reading.
    private static NamedFile Load(string name, Stream stream)
    {
        var content = new MemoryStream();
        var block = new byte[1 << 16];
        for (var count = stream.Read(block); count > 0; count = stream.Read(block))
        {
            if (content.Length + count > MapReader.MaxFileBytes)
                throw new InvalidProblemException(
                    "FILE_TOO_LARGE",
                    "file",
                    $"{name}: it is larger than the limit of {MapReader.MaxFileBytes >> 20} MiB."
                );
            content.Write(block, 0, count);
        }
        return new(name, content.GetBuffer().AsMemory(0, (int)content.Length));
    }

    private static InvalidProblemException Unreadable(string path, string cause) =>
        new("FILE_NOT_READABLE", "file", $"{path}: {cause}");
}
