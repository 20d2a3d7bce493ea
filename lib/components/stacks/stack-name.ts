import * as pulumi from "@pulumi/pulumi";

/** Without the organization, which a render does not know. */
export function stackName(): string {
  return `${pulumi.getProject()}/${pulumi.getStack()}`;
}

/** As a StackReference names it. */
export function fullStackName(): string {
  return `${pulumi.getOrganization()}/${stackName()}`;
}

/** Takes `<organization>/<project>/<stack>`, `<project>/<stack>`, or the project's or the stack's name alone. */
export function isThisStack(name: string): boolean {
  return [stackName(), pulumi.getProject(), pulumi.getStack()].includes(name.split("/").slice(-2).join("/"));
}
