package io.rankstream.streams.internal.report;

import io.rankstream.schemas.ModelSnapshot;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Each poll's centre as a topic of a TREC run. Scores fall by one a rank, since trec_eval orders by score. */
public final class TrecExport implements Consumer<ModelSnapshot> {
    private static final Pattern SPACE = Pattern.compile("\\s", Pattern.UNICODE_CHARACTER_CLASS);

    private final PrintWriter out;

    public TrecExport(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void accept(ModelSnapshot snapshot) {
        String topic = word(snapshot.getPoll());
        List<String> centre = snapshot.getCentre();
        for (int i = 0; i < centre.size(); i++) {
            out.append(topic + " Q0 " + word(centre.get(i)) + " " + (i + 1) + " " + (centre.size() - i) + " rankstream-"
                    + snapshot.getModel() + "\n");
        }
    }

    /** Spaces part the fields, so those in a name are percent-encoded. */
    private static String word(String name) {
        return Text.safe(SPACE.matcher(name)
                .replaceAll(space ->
                        URLEncoder.encode(space.group(), StandardCharsets.UTF_8).replace("+", "%20")));
    }
}
