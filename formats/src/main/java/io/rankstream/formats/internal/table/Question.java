package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.Lines;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How form tools put a question and one of its items into a header. */
final class Question {
    private static final Pattern GOOGLE = Pattern.compile("(?s)(.*?)\\[(.+)]");
    private static final Pattern JOINT = Pattern.compile(" [-–] |: | >> | / |!!|::");
    private static final List<Pattern> AFFIXES = List.of(
            Pattern.compile("(?is)rank(?:ing)?(?: of | for |[ _.:-]++)(.+)"),
            Pattern.compile("(?is)(.+?)[ _.-]++\\(?rank(?:ing)?\\)?"));

    private Question() {}

    /** {@code question} is empty for a header that stands alone. */
    record Part(String question, String label, boolean bracketed) {}

    /** Google Forms has "Lunch [Soup]", Qualtrics "Lunch - Soup", and SurveyMonkey "Lunch" in the row above. */
    static Part split(Column column) {
        String name = column.name();
        Matcher google = GOOGLE.matcher(name);
        if (name.endsWith("]") && google.matches()) {
            return new Part(Lines.trim(google.group(1)) + " ", Lines.trim(google.group(2)), true);
        }
        Matcher joint = JOINT.matcher(name);
        if (joint.find()) {
            return new Part(name.substring(0, joint.start()), name.substring(joint.end()), false);
        }
        return new Part(column.group(), name, false);
    }

    /** The items that these columns stand for: their headers, less what they all share. */
    static List<String> labels(List<Column> columns) {
        List<Part> parts = columns.stream().map(Question::split).toList();
        if (parts.stream().allMatch(Part::bracketed)
                && parts.stream().map(Part::question).distinct().count() == 1) {
            return parts.stream().map(Part::label).toList();
        }
        List<String> names = columns.stream()
                .map(column -> column.name().isEmpty() ? String.valueOf(column.index() + 1) : column.name())
                .toList();
        int shared = 0;
        for (Matcher joint = JOINT.matcher(names.get(0)); names.size() > 1 && joint.find(); ) {
            String prefix = names.get(0).substring(0, joint.end());
            shared = names.stream().allMatch(name -> name.startsWith(prefix)) ? joint.end() : shared;
        }
        int start = shared;
        List<String> labels = names.stream().map(name -> name.substring(start)).toList();
        for (Pattern affix : AFFIXES) {
            if (labels.stream().allMatch(label -> affix.matcher(label).matches())) {
                return labels.stream()
                        .map(label -> affix.matcher(label).replaceFirst("$1"))
                        .toList();
            }
        }
        return labels;
    }
}
