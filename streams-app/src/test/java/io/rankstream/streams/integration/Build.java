package io.rankstream.streams.integration;

import io.rankstream.streams.releases.ModuleFiles;
import io.rankstream.streams.releases.Release;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/** A checkout that has been built: this one, or a release's. */
record Build(Path root) {
    static final Build CURRENT = new Build(Prerequisites.projectRoot());

    /** Builds the release from git history, once until {@code target} is deleted. Without the history, the test skips. */
    static Build of(Release release) throws IOException {
        String commit = release.commit();
        Path root = Path.of("target", "releases", commit).toAbsolutePath();
        Once.unless(root.resolveSibling(commit + ".built"), () -> {
            String maven = Prerequisites.program("mvn").toString();
            Utils.delete(root.toFile());
            export(commit, root);
            Child.of(
                            maven,
                            "--file",
                            root.resolve("pom.xml").toString(),
                            Boolean.getBoolean("build.offline") ? "--offline" : "--no-transfer-progress",
                            "-Dmaven.repo.local=" + System.getProperty("build.repository"),
                            "--batch-mode",
                            "-Dquick",
                            "-Dmaven.test.skip",
                            "--projects=streams-app",
                            "--also-make",
                            "package")
                    .awaitSuccess();
        });
        return new Build(root);
    }

    Path jar() {
        return root.resolve("streams-app").resolve(Child.JAR);
    }

    /** The compiled classes and the resources of each published module. */
    List<Path> modules() {
        return ModuleFiles.PUBLISHED.keySet().stream()
                .map(module -> root.resolve(module).resolve("target/classes"))
                .toList();
    }

    Path page(String name) {
        return root.resolve("docs").resolve(name);
    }

    private static void export(String commit, Path root) throws IOException {
        String git = Prerequisites.program("git").toString();
        String checkout = CURRENT.root().toString();
        try (Child lookUp = Child.of(git, "-C", checkout, "cat-file", "-t", commit)) {
            Prerequisites.require(
                    lookUp.awaitExit() == 0,
                    "git history that holds the release " + commit + ", but git says: "
                            + lookUp.output().strip());
        }
        String archive = Files.createDirectories(root).resolve("source.tar").toString();
        Child.of(git, "-C", checkout, "archive", "--output", archive, commit).awaitSuccess();
        Child.of(Prerequisites.program("tar").toString(), "-xf", archive, "-C", root.toString())
                .awaitSuccess();
    }
}
