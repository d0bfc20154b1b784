package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Holds the commands and flags that the manual and the messages name to those that there are. */
class CommandDocsTest {
    private static final PrintWriter NOWHERE = new PrintWriter(Writer.nullWriter());
    static final Map<String, CommandLine> COMMANDS = Main.commands(
                    new Terminal(InputStream.nullInputStream(), NOWHERE, NOWHERE, Map.of()))
            .getSubcommands();

    private static final String FLAG = "(?<![\\w-])(--[a-z][a-z-]*)";
    private static final Path ROOT = Prerequisites.projectRoot();

    @Test
    void shouldListEveryCommand() throws IOException {
        assertThat(find("(?m)^\\| `([a-z][a-z-]+)", Files.readString(ROOT.resolve("docs/commands.md"))))
                .isEqualTo(COMMANDS.keySet());
    }

    @Test
    void shouldDocumentEveryFlagAndNoOther() throws IOException {
        Set<String> documented = new TreeSet<>();
        for (String page : List.of("commands", "formats", "library")) {
            String text = Files.readString(ROOT.resolve("docs/" + page + ".md"));
            documented.addAll(find(FLAG, text.replaceAll("(?m)^docker .*", "")));
        }

        assertThat(documented).containsExactlyInAnyOrderElementsOf(flags());
    }

    @Test
    void shouldGiveEachExampleOnlyItsCommandsFlags() throws IOException {
        String manual = read(ROOT.resolve("README.md"), ".md") + read(ROOT.resolve("docs"), ".md");

        assertThat(find("(?:\\./|`)rankstream ([a-z][^|`#\\n]*)", manual.replace("\\\n", " ")))
                .hasSizeGreaterThan(5)
                .allSatisfy(example -> {
                    String[] words = example.split(" ", -1);
                    assertThat(COMMANDS).containsKey(words[0]);
                    CommandLine command = COMMANDS.get(words[0]);
                    if (words.length > 1 && !command.getSubcommands().isEmpty()) {
                        assertThat(command.getSubcommands()).containsKey(words[1]);
                        command = command.getSubcommands().get(words[1]);
                    }
                    assertThat(find(FLAG, example))
                            .isSubsetOf(command.getCommandSpec().optionsMap().keySet());
                });
    }

    @Test
    void shouldAdviseOnlyFlagsThatExist() throws IOException {
        String readers = read(ROOT.resolve("formats/src/main/java"), ".java");

        assertThat(find("[ \"](--[a-z][a-z-]*)", readers)).isNotEmpty().isSubsetOf(flags());
    }

    private static Set<String> flags() {
        return COMMANDS.values().stream()
                .flatMap(command -> Stream.concat(Stream.of(command), command.getSubcommands().values().stream()))
                .flatMap(command -> command.getCommandSpec().optionsMap().keySet().stream())
                .filter(flag -> flag.startsWith("--"))
                .collect(Collectors.toSet());
    }

    private static Set<String> find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toSet());
    }

    private static String read(Path top, String extension) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.walk(top)) {
            for (Path file :
                    files.filter(one -> one.toString().endsWith(extension)).toList()) {
                text.append(Files.readString(file));
            }
        }
        return text.toString();
    }
}
