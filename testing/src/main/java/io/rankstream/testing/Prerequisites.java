package io.rankstream.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/**
 * What some tests need from outside the checkout. A test that lacks it skips and says why, unless
 * {@code REQUIRE_ALL_TESTS} is set, as it is in CI: then it fails.
 */
public final class Prerequisites {
    private Prerequisites() {}

    /** The root of the checkout. */
    public static Path projectRoot() {
        return Path.of(System.getProperty("project.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** A file or folder of the reference data, such as {@code elections/apa-1980.soi}. */
    public static Path referenceData(String relative) {
        Path path = projectRoot().resolveSibling("shared").resolve("data").resolve(relative);
        require(Files.exists(path), "the reference data " + path);
        return path;
    }

    /** A program on the {@code PATH}. */
    public static Path program(String name) {
        for (String folder : Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator, -1)) {
            Path path = Path.of(folder, name);
            if (Files.isRegularFile(path) && Files.isExecutable(path)) {
                return path;
            }
        }
        return missing(name + " on the PATH");
    }

    /** Goes on only if {@code what} is present. */
    public static void require(boolean present, String what) {
        if (!present) {
            missing(what);
        }
    }

    private static Path missing(String what) {
        String reason = "This test needs " + what;
        return System.getenv("REQUIRE_ALL_TESTS") == null ? Assumptions.abort(reason) : Assertions.fail(reason);
    }
}
