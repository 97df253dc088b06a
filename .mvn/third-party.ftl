<#-- The template of THIRD-PARTY.txt, which license-maven-plugin fills in from the dependencies' POMs. -->
Not Escaping bundles the ${dependencyMap?size} libraries below. Each belongs to its authors, and is under its own licence.
The licence and notice files that a library ships in its jar are kept.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.groupId}:${library.artifactId}:${library.version}
<#if library.organization?? && library.organization.name??>
  By:      ${library.organization.name}
<#elseif library.developers?has_content && library.developers[0].name??>
  By:      ${library.developers[0].name}<#if library.developers?size gt 1> and others</#if>
</#if>
<#if library.url??>
  Home:    ${library.url}
</#if>
<#list library.licenses as licence>
  Licence: ${licence.name}<#if licence.url??> <${licence.url}></#if>
</#list>
</#list>
