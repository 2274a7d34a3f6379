//! GraphML.

use crate::{assert_refused, edges, graph};

#[test]
fn a_doctype_and_no_namespace() {
    let text = r#"<?xml version="1.0"?>
        <!-- <graph> -->
        <!DOCTYPE graphml SYSTEM "graphml.dtd" [<!ENTITY last "t">]>
        <graphml><graph id="G">
          <node id="s"/><node id="t"/><node id="alone"/>
          <edge id="e7" source="s" target="&last;"/>
        </graph></graphml>"#;
    assert_eq!(edges(text), "s>t:e1");
}

#[test]
fn keys_give_labels_and_weights() {
    let text = r#"<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
        <g:key id="d0" for="node" attr.name="label"/>
        <g:key id="d1" for="edge" attr.name="Edge Label"/>
        <g:key id="d2" for="edge" attr.name="weight" attr.type="long"><g:default>1</g:default></g:key>
        <g:key id="d3" for="edge" attr.name="weight" attr.type="double"/>
        <g:graph edgedefault="directed">
          <g:edge source="s" target="m"><g:data key="d1"> x&lt;y <![CDATA[& z]]></g:data></g:edge>
          <g:edge source="m" target="t"><g:data key="d3">0.1</g:data></g:edge>
        </g:graph></g:graphml>"#;
    assert_eq!(edges(text), "s>m:x<y & z=1 m>t:e2=1/10");
}

#[test]
fn drawn_labels_and_nested_graphs() {
    let text = r#"<graphml xmlns:y="urn:y"><graph edgedefault="undirected">
        <node id="group"><graph edgedefault="directed"><edge source="a" target="b"/></graph></node>
        <edge source="b" target="c" directed="true">
          <data key="d9"><y:PolyLineEdge><y:EdgeLabel>go<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data>
        </edge></graph></graphml>"#;
    assert_eq!(edges(text), "a>b:e1 b>c:go");
}

#[test]
fn faults_are_placed() {
    let cases = [
        (
            "<graph edgedefault='undirected'>\n<edge source='a' target='b'/></graph>",
            "undirected",
            (2, 1),
        ),
        ("<graph>\n<edge source='a' target='b' directed='false'/></graph>", "undirected", (2, 1)),
        ("<graph>\n <edge source='a'/></graph>", "two ends", (2, 2)),
        ("<graph>\n<hyperedge/></graph>", "hyperedge", (2, 1)),
        ("<graph/>\n<graph/>", "second graph", (2, 1)),
        ("<graph>\n<edge source='α' target=b/></graph>", "malformed", (2, 25)),
        (
            "<graph><edge source='a' target='b'>\n<data key='weight'>x</data></edge></graph>",
            "not a number",
            (2, 1),
        ),
    ];
    for (inside, cause, place) in cases {
        assert_refused(graph(&format!("<graphml>{inside}</graphml>")), cause, place);
    }
}

#[test]
fn deep_nesting_and_swelling_entities_are_refused() {
    let deep = format!("<graphml>{}", "<a b='/>'><!-- </a> -->".repeat(100_000));
    assert!(graph(&deep).unwrap_err().message().contains("nest"));
    let swelling = format!(
        "<!DOCTYPE g [<!ENTITY e '{}'>]><graphml>{}</graphml>",
        "x".repeat(100_000),
        "&e;".repeat(100_000)
    );
    assert!(graph(&swelling).unwrap_err().limit().is_some());
}
