use crate::support::Project;

#[test]
fn a_named_settings_file_must_exist() {
    let run = Project::new().fail(&["search", "x", "--config", "absent.json"]);
    assert!(run.stderr.contains("settings file absent.json"), "{}", run.stderr);
}

#[test]
fn a_misspelt_key_is_reported() {
    let project = Project::talkative();
    project.configure(serde_json::json!({"api": {"maxSise": 5}}));
    assert!(project.fail(&["search", "x"]).stderr.contains("warning: unknown setting `api.maxSise`"));
    project.configure(serde_json::json!({"vicus": {"kyes": ["k"]}}));
    assert!(project.fail(&["search", "x"]).stderr.contains("unknown field `kyes`"));
}
