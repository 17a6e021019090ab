using System.Text;
using FleetPartition.Formats;
using FleetPartition.Jobs;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace FleetPartition.Server.Http;

/// <summary>
/// The files of a request: the body itself, or the parts of a form. They stay in memory, and no name is ever opened.
/// </summary>
internal sealed class Upload
{
    /// <summary>A shapefile has up to about ten, and each option can be one.</summary>
    private const int MaxParts = 64;

    public List<NamedFile> Map { get; } = [];

    public NamedFile? Robots { get; private set; }

    public NamedFile? Previous { get; private set; }

    public NamedFile? Obstacles { get; private set; }

    public long Bytes { get; private set; }

    /// <summary>A form's fields that are not files join the arguments.</summary>
    public static async Task<Upload> ReadAsync(HttpRequest request, Arguments arguments)
    {
        var upload = new Upload();
        if (
            MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
        )
            await upload.ReadFormAsync(
                new(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), request.Body),
                arguments
            );
        else
            upload.Map.Add(
                new(
                    Parameters.Name.From(arguments) ?? "the map",
                    await upload.LoadAsync(request.Body, (int)(request.ContentLength ?? 0))
                )
            );
        return upload.Map.Exists(file => !file.Content.IsEmpty)
            ? upload
            : throw ServiceException.Invalid(
                "MISSING_MAP",
                "map",
                "The request holds no map. Send the file as the body, or as the part \"map\" of a form."
            );
    }

    private async Task ReadFormAsync(MultipartReader form, Arguments arguments)
    {
        try
        {
            for (var parts = 1; await form.ReadNextSectionAsync() is { } part; parts++)
            {
                if (parts > MaxParts)
                    throw ServiceException
                        .Invalid("TOO_MANY_FILES", "map", $"The form has more than the limit of {MaxParts} parts.")
                        .With("limit", MaxParts);
                var header = part.GetContentDispositionHeader()
                    ?? throw CallErrors.Malformed("A part of the form has no name.");
                var fileName = header.FileNameStar.HasValue ? header.FileNameStar : header.FileName;
                Add(
                    HeaderUtilities.RemoveQuotes(header.Name).ToString(),
                    HeaderUtilities.RemoveQuotes(fileName).Value,
                    await LoadAsync(part.Body, 0),
                    arguments
                );
            }
        }
        catch (InvalidDataException error)
        {
            throw CallErrors.Malformed($"The form cannot be read: {error.Message}");
        }
    }

    private void Add(string name, string? fileName, ReadOnlyMemory<byte> content, Arguments arguments)
    {
        // A browser sends a file input that was left blank as an empty file without a name.
        if (fileName is "" && content.IsEmpty)
            return;
        if (name == "map")
            Map.Add(new(fileName ?? "the map", content));
        else if (fileName is null)
            arguments.Add(name, Encoding.UTF8.GetString(content.Span));
        else if (name == "robots" && Robots is null)
            Robots = new(fileName, content);
        else if (name == "previous" && Previous is null)
            Previous = new(fileName, content);
        else if (name == "obstacles" && Obstacles is null)
            Obstacles = new(fileName, content);
        else
            throw ServiceException.Invalid(
                "UNKNOWN_PARAMETER",
                name,
                $"A form has files named map, and one each named robots, obstacles and previous; "
                    + $"\"{name}\" is one too many."
            );
    }

    private async Task<ReadOnlyMemory<byte>> LoadAsync(Stream stream, int expectedLength)
    {
        var content = new MemoryStream(expectedLength);
        await stream.CopyToAsync(content);
        Bytes += content.Length;
        return content.GetBuffer().AsMemory(0, (int)content.Length);
    }
}
