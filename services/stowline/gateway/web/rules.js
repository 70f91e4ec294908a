// Step 4: the rules and the search, as a booking's fields.

export function rulesPart(fields) {
  const number = (name) => (fields[name].value === "" ? undefined : fields[name].valueAsNumber);
  const share = (name) => (fields[name].value === "" ? undefined : number(name) / 100);
  const pair = (text) => {
    const [a, b] = text.split("/").map((tag) => tag.trim());
    return { a, b };
  };
  return {
    rules: {
      min_support: share("min_support"),
      practice: fields.practice.checked ? "on" : "off",
      journey: [...["road", "rail"].filter((leg) => fields[leg].checked), fields.sea.value].filter(Boolean),
      lighter_on_heavier: fields.lighter_on_heavier.checked,
      road_payload_kg: number("road_payload_kg"),
      max_cog_offset_length: share("max_cog_offset_length"),
      max_cog_offset_width: share("max_cog_offset_width"),
      max_cog_height: share("max_cog_height"),
      separate: fields.separate.value.split(",").filter(Boolean).map(pair),
    },
    search: { time_limit_s: number("time_limit_s"), leave_room: fields.leave_room.checked },
  };
}
