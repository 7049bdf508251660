using Ictal.Recordings;

namespace Ictal.Studies;

/// <summary>Finds the files that the user's paths stand for.</summary>
internal static class Study
{
    /// <exception cref="SettingException">A path does not exist.</exception>
    /// <exception cref="InputException">A folder holds no recording.</exception>
    public static List<StudyFile> Recordings(IEnumerable<string> paths) =>
        [
            .. paths
                .SelectMany(path =>
                    Find(path, Recording.HasKnownExtension) is { Count: > 0 } found
                        ? found
                        : throw new InputException(path, "holds no .edf or .bdf file, in any folder below it.")
                )
                .DistinctBy(file => Path.GetFullPath(file.Path)),
        ];

    /// <summary>A file stands for itself, whatever its name; a folder, for the wanted files at any depth below it.</summary>
    public static List<StudyFile> Find(string path, Func<string, bool> wanted)
    {
        string full = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(path.Length > 0 ? path : throw new SettingException("A path is empty."))
        );
        if (File.Exists(path))
            return [new(path, Path.GetFileName(Path.GetDirectoryName(full))!, "")];
        if (!Directory.Exists(path))
            throw new SettingException($"{path}: no such file or folder.");
        return
        [
            .. FolderSearch
                .Files(path)
                .Where(wanted)
                .Select(file => new StudyFile(file, Path.GetFileName(full), Path.GetDirectoryName(Path.GetRelativePath(path, file))!)),
        ];
    }
}
