<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
    "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- Which package may use which. The nearest rule that matches wins. -->
<import-control pkg="io.rankstream" strategyOnMismatch="allowed">
  <subpackage name="estimator">
    <disallow pkg="java\.(io|net|nio\.file|nio\.channels)" regex="true"/>
    <disallow pkg="io\.rankstream\.(schemas|streams)" regex="true"/>
    <!-- The public packages use the internal ones, and never the other way round. -->
    <disallow pkg="io\.rankstream\.estimator\.(sampling|internal\.names)" regex="true" local-only="true"/>
    <subpackage name="internal\.(?!names)\w+" regex="true">
      <disallow pkg="io\.rankstream\.estimator(\.sampling|\.internal\.names)?" regex="true" exact-match="true"/>
    </subpackage>
  </subpackage>
  <subpackage name="schemas">
    <disallow pkg="io\.rankstream\.(estimator|streams)" regex="true"/>
  </subpackage>
  <subpackage name="formats">
    <allow class="io.rankstream.estimator.internal.names.Names"/>
    <disallow pkg="io\.rankstream\.(estimator\.internal|schemas|streams)" regex="true"/>
  </subpackage>
  <subpackage name="streams">
    <allow class="io.rankstream.estimator.internal.evidence.EvidenceDifference"/>
    <allow class="io.rankstream.estimator.internal.counts.NumberedBallots"/>
    <allow class="io.rankstream.estimator.internal.names.Names"/>
    <disallow pkg="io.rankstream.estimator.internal"/>
    <!-- Kafka has no other implementation of Headers. -->
    <allow class="org.apache.kafka.common.header.internals.RecordHeaders"/>
    <disallow pkg="org\.apache\.kafka\..*\.internals" regex="true"/>
    <!-- An app that embeds the topology has none of the optional dependencies. -->
    <subpackage name="internal\.(bytes|cluster|events|faults|ingest|ledger|polls|refit|registry|settings|shuffle|snapshots|state|tasks|text|threads|topology|windows)" regex="true">
      <allow class="io.rankstream.streams.internal.embedded.Loopback"/>
      <disallow pkg="io\.rankstream\.streams\.internal\.(cli|http|embedded|service|report)" regex="true"/>
      <disallow pkg="(io\.rankstream\.formats|org\.eclipse\.jetty|io\.micrometer|io\.nayuki|io\.github\.bucket4j|picocli|kafka|de\.siegmar)" regex="true"/>
    </subpackage>
  </subpackage>
</import-control>
