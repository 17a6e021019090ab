using System.IO.Compression;

namespace FleetPartition.Formats.Reading;

/// <summary>Unpacks a zip archive into memory. The names in it stay labels, so none can lead anywhere.</summary>
internal static class Archive
{
    public static List<NamedFile> Unpack(NamedFile file)
    {
        try
        {
            using var zip = new ZipArchive(file.OpenRead(), ZipArchiveMode.Read);
            if (zip.Entries.Count > Limits.ArchiveEntries)
                throw file.TooLarge("entries", Limits.ArchiveEntries);
            if (zip.Entries.Any(entry => entry.FullName.Length > Limits.EntryNameLength))
                throw file.TooLarge("characters in the name of an entry", Limits.EntryNameLength);
            var entries = zip.Entries.Where(entry => entry.Length != 0 && !IsSystemLitter(entry.FullName)).ToList();
            if (entries.Count == 0)
                throw file.Malformed("the archive is empty.");
            if (entries.Sum(entry => (double)(ulong)entry.Length) > Limits.FileBytes)
                throw file.TooLarge("bytes when unpacked", Limits.FileBytes);
            return entries.ConvertAll(entry => Extract(file, entry));
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw file.Malformed($"it is not a sound zip archive. {error.Message}");
        }
    }

    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or IOException or ArgumentException or NotSupportedException;

    private static NamedFile Extract(NamedFile archive, ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
            throw archive.Malformed("the archive is locked with a password.");

        // No more is unpacked than the entry declares, which is what the limit was held against.
        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return Crc32.Of(content) == entry.Crc32
            ? new($"{archive.Name}/{entry.FullName}", content) { Folders = entry.FullName.Split('/', '\\')[..^1] }
            : throw archive.Malformed($"the archive is damaged: {Refusal.Quote(entry.FullName)} fails its checksum.");
    }

    private static bool IsSystemLitter(string path) =>
        path.StartsWith("__MACOSX", StringComparison.Ordinal) || NamedFile.BaseNameOf(path).StartsWith('.');
}
