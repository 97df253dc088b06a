<defs>
<marker id="route-head" viewBox="0 0 10 10" refX="6" refY="5" markerWidth="3.4" markerHeight="3.4" orient="auto"><path class="route-text" d="M0 0L10 5L0 10z"/></marker>
<marker id="ladder-head" viewBox="0 0 10 10" refX="7" refY="5" markerWidth="6" markerHeight="6" orient="auto"><path class="faint" d="M0 0L10 5L0 10z"/></marker>
<pattern id="hatch" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect class="hatch" width="2.5" height="7"/></pattern>
</defs>
<style>
svg{font-family:Helvetica,Arial,sans-serif;font-size:13px;fill:#1f2328}
.page{fill:#fff;stroke:#d0d7de}
.title{font-size:17px;font-weight:700}
.strong{font-weight:700}
.faint,.ladder-text,.room{fill:#57606a}
.middle{text-anchor:middle}
.end{text-anchor:end}
.floor{stroke:#afb8c1;stroke-width:2}
.gap{stroke:#8c959f;stroke-width:2;stroke-dasharray:0.1 6;stroke-linecap:round}
.ladder{stroke:#57606a;stroke-width:1.4;stroke-dasharray:6 4;marker-end:url(#ladder-head)}
.route,.walk{stroke:#0550ae;stroke-width:4.5;stroke-linecap:round}
.route{marker-end:url(#route-head)}
.skipped{stroke-dasharray:0.1 9}
.route-text{fill:#0550ae;font-weight:700}
.route-box{fill:#fff;stroke:#0550ae;stroke-width:1.5}
.ladder-box{fill:#fff;stroke:#afb8c1}
.goal{fill:#fff;stroke:#1f2328;stroke-width:2}
.hatch{fill:#9ecbff}
.reached{fill:url(#hatch);stroke:#0550ae}
@media (prefers-color-scheme:dark){
svg{fill:#e6edf3}
.page,.ladder-box{fill:#0d1117;stroke:#484f58}
.faint,.ladder-text,.room{fill:#a5aeb8}
.floor{stroke:#484f58}
.ladder{stroke:#a5aeb8}
.route,.walk,.reached{stroke:#79c0ff}
.route-text{fill:#79c0ff}
.route-box{fill:#0d1117;stroke:#79c0ff}
.goal{fill:#0d1117;stroke:#e6edf3}
.hatch{fill:#1f4a7c}
}
</style>
