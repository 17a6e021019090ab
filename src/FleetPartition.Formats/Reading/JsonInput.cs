using System.Text.Json;

namespace FleetPartition.Formats.Reading;

/// <summary>Lenient access to JSON that people and many programs write.</summary>
internal static class JsonInput
{
    public static JsonDocument Json(this NamedFile file, int maxVertices)
    {
        var utf8 = file.Utf8();
        try
        {
            Check(file, utf8.Span, Limits.JsonValues(maxVertices));
            return JsonDocument.Parse(
                utf8,
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = Limits.Depth,
                }
            );
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw file.Malformed((error.LineNumber ?? 0) + 1, $"it is not valid JSON. {Refusal.Printable(cause)}");
        }
        catch (InvalidOperationException)
        {
            throw file.Malformed("a text in it has an escape that is only half a character.");
        }
    }

    /// <summary>The member of that name in any case, or an undefined element if it is missing or null.</summary>
    public static JsonElement Member(this JsonElement element, string name)
    {
        if (element.ValueKind != JsonValueKind.Object)
            return default;
        if (!element.TryGetProperty(name, out var value))
        {
            foreach (var property in element.EnumerateObject())
                if (property.Name.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase))
                    value = property.Value;
        }
        return value.ValueKind == JsonValueKind.Null ? default : value;
    }

    public static bool Exists(this JsonElement element) => element.ValueKind != JsonValueKind.Undefined;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    /// <summary>A string, or the spelling of a number or a truth value.</summary>
    public static string? AsText(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.String => element.GetString(),
            JsonValueKind.Undefined or JsonValueKind.Null => null,
            _ => element.GetRawText(),
        };

    /// <summary>A finite number, quoted or not.</summary>
    public static double? AsNumber(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Number => element.TryGetDouble(out var value) && double.IsFinite(value) ? value : null,
            JsonValueKind.String => Numbers.Parse(element.GetString()),
            _ => null,
        };

    public static Position? AsPosition(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array
        && element.GetArrayLength() >= 2
        && element[0].AsNumber() is { } x
        && element[1].AsNumber() is { } y
            ? new(x, y)
            : null;

    /// <summary>
    /// Counts the values before any is stored, and unescapes each text once so that later reads cannot throw.
    /// </summary>
    private static void Check(NamedFile file, ReadOnlySpan<byte> utf8, long mostValues)
    {
        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = Limits.Depth,
            }
        );
        for (var count = 0; reader.Read(); count++)
        {
            if (count == mostValues)
                throw file.TooManyVertices("JSON values", mostValues);
            if (reader.ValueIsEscaped)
                reader.GetString();
        }
    }
}
