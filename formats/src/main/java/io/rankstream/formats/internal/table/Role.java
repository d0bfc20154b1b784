package io.rankstream.formats.internal.table;

import java.util.Locale;

/** What a column can be for, with the headers that say so, the surest first. See {@link Column#key}. */
public enum Role {
    POLL("poll pollid pollname query queryid qid searchquery querytext searchterm topic topicid contest contestname"
            + " contestid election"),
    TIME(
            "timestamp datetime eventtime submittedat submitted submitdate submitdateutc datesubmitted submissiondate submissiontime"
                    + " completiontime completedat recordeddate enddate castat votedat createdat created date time ts starttime"
                    + " startdate day week chartdate chartweek weekof weekending matchdate gamedate tstamp timestamputc zeitstempel horodateur marcatemporal tijdstempel datum fecha"),
    COUNT(
            "count weight counts frequency freq n votes voters ballots numvoters numvotes numballots numberofvotes"
                    + " numberofvoters numberofballots votecount ballotcount votercount multiplicity qty quantity anzahl stimmen voix votos"),
    BALLOT("ballot ballotid ballotnumber voter voterid votername prefvoterid session sessionid searchid requestid"
            + " impressionid serpid listid rankingid user userid username respondent respondentid response responseid"
            + " judge judgeid juror rater raterid ranker reviewer assessor annotator participant participantid subject"
            + " subjectid system run runid engine cvrid cvrnumber castvoterecord"),
    ITEM(
            "item itemname candidate candidatename alternative option url resulturl itemid candidateid docid docno pid passageid doc"
                    + " document documentid product productid productname sku trackname track song link resultid choice title result name"),
    RANK(
            "rank position pos ranking place preference pref voterank resultrank itemrank resultposition rankposition"
                    + " order choice priority rang platz thisweek currentweek currentrank currentposition chartposition weekposition tw"),
    WINNER(
            "winner winnername winningside won win victor preferred chosen selected better result outcome verdict ftr"
                    + " choice preference pick picked selection favourite favorite answer vote label judgment judgement decision sieger gewinner gagnant vainqueur ganador"),
    /** The voter or the id that {@code --identity} asks for. Its headers depend on which; see {@link LabelColumn}. */
    IDENTITY("");

    private final String headers;

    Role(String headers) {
        this.headers = " " + headers + " ";
    }

    /** The flag that names such a column. */
    String flag() {
        return "--" + name().toLowerCase(Locale.ROOT) + (this == RANK || this == BALLOT ? "-columns" : "-column");
    }

    boolean isNamedBy(String key) {
        return precedence(key) >= 0;
    }

    /** Lower for a header that names this role more surely, and -1 for a header that does not name it. */
    int precedence(String key) {
        return key.isEmpty() ? -1 : headers.indexOf(" " + key + " ");
    }
}
